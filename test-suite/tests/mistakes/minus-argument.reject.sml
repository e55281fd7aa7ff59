val size = abs -3
