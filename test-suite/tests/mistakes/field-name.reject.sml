type point = {x: int, y: int, label: string}
val origin: point = {x = 0, y = 0, lable = "o"}
