"""The multievent capture–recapture model: histories, their readers, the likelihood and its fit."""
