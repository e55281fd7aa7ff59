val s = String.concatwith ", " ["a", "b"]
