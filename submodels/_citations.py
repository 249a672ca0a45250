"""The publications whose rules the steps follow."""

BAUDUIN = "Bauduin et al. 2020"
