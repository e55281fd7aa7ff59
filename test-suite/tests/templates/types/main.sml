val same = origin = origin
val sum = origin + 1
