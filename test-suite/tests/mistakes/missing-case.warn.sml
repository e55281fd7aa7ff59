datatype shape = Circle of real | Square of real | Dot
fun area (Circle r) = 3.14 * r * r
  | area (Square s) = s * s
