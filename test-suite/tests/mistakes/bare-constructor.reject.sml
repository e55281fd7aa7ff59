fun orZero NONE = 0
  | orZero SOME n = n
