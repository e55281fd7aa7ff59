val low = Int.min (-1, 1)
