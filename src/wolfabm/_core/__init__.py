"""What every model is made of: parameters, steps, random streams and set-ups."""
