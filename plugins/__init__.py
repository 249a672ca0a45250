"""Extensions that use only the public API."""
