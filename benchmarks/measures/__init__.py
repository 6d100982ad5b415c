"""What a suite can measure. Each function takes a `Case` and settings, and returns figures that JSON can hold."""
