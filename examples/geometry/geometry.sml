(* A figure that a driver builds point by point, and then moves and measures. *)
structure Figure =
struct
   exception TooFewPoints

   val points : point list ref = ref []

   fun add p = points := p :: !points

   fun move t = points := map (fn p => apply (t, p)) (!points)

   fun sequence steps = foldl (fn (step, done) => compose (done, step)) identity steps

   (* The transform that turns and scales about a centre. *)
   fun about (centre, degrees, factor) =
      sequence [translation (~ (xOf centre), ~ (yOf centre)),
                rotation degrees,
                scaling factor,
                translation (xOf centre, yOf centre)]

   fun centre () =
      let
         val count = real (length (!points))
         fun mean part = foldl (fn (p, sum) => sum + part p) 0.0 (!points) / count
      in
         if null (!points) then raise TooFewPoints else point (mean xOf, mean yOf)
      end

   (* Twice the area of the triangle, and positive if it runs counterclockwise. *)
   fun cross (a, b, c) =
      (xOf b - xOf a) * (yOf c - yOf a) - (yOf b - yOf a) * (xOf c - xOf a)

   fun precedes (p, q) = xOf p < xOf q orelse (xOf p <= xOf q andalso yOf p < yOf q)

   fun sort [] = []
     | sort (pivot :: rest) =
          let val (lower, upper) = List.partition (fn p => precedes (p, pivot)) rest
          in sort lower @ pivot :: sort upper
          end

   (* The corners of the convex hull, counterclockwise, by Andrew's monotone chain. *)
   fun hull () =
      let
         fun extend (p, chain as b :: a :: rest) =
                if cross (a, b, p) > 0.0 then p :: chain else extend (p, a :: rest)
           | extend (p, chain) = p :: chain
         fun half ordered = rev (tl (foldl extend [] ordered))
      in
         case sort (!points) of
            ordered as _ :: _ :: _ :: _ => half ordered @ half (rev ordered)
          | _ => raise TooFewPoints
      end

   fun area () =
      let
         val corners = hull ()
         fun triangle (b, c, sum) = sum + cross (hd corners, b, c) / 2.0
      in
         ListPair.foldl triangle 0.0 (corners, tl corners)
      end
end

val () = _export "figure_add": (point -> unit) -> unit; Figure.add
val () = _export "figure_move": (transform -> unit) -> unit; Figure.move
val () = _export "figure_about": (point * real * real -> transform) -> unit; Figure.about
val () = _export "figure_centre": (unit -> point) -> unit; Figure.centre
val () = _export "figure_area": (unit -> real) -> unit; Figure.area
val () = _export "figure_corners": (unit -> int) -> unit; (length o Figure.hull)
val () = _export "figure_corner": (int -> point) -> unit; (fn n => List.nth (Figure.hull (), n))
