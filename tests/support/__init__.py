"""What the tests that are written in Python share."""
