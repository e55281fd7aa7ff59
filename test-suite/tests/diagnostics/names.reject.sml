fun even n = n = 0 orelse odd (n - 1)
fun odd n = n <> 0 andalso even (n - 1)
val factorial = fn 0 => 1 | n => n * factorial (n - 1)
type tree = tree list
val found = mapPartial SOME [1]
fun area r = r.width
structure S = INTEGER
val truth = True
val swapped: list int = []
