fun total xs = foldl op + 0 xs
val n = totla [1, 2, 3]
