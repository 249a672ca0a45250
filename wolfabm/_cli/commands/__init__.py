"""Each public function of these modules is a command of its name, or else part of `new`."""
