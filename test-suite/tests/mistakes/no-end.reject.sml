fun area r =
  let val square = r * r
  in 3.14 * square

fun twice x = 2 * x
