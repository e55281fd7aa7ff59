fun factorial 0 = 1
  | factorail n = n * factorial (n - 1)
