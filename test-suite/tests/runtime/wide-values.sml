(* test: gc-stress; everywhere *)
(* More values than one record, closure or run of allocations of the bytecode machine holds. *)
val base = length (CommandLine.arguments ())
val count = ref base
fun next () = (count := !count + 1; !count)
fun say n = print (Int.toString n ^ "\n")

(* A tuple of 130 fields, and functions that capture them all. *)
fun wide () =
   (next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next())

fun capture tuple =
   let
      val
         (v0, v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12, v13, v14, v15, v16, v17, v18,
         v19, v20, v21, v22, v23, v24, v25, v26, v27, v28, v29, v30, v31, v32, v33, v34, v35, v36,
         v37, v38, v39, v40, v41, v42, v43, v44, v45, v46, v47, v48, v49, v50, v51, v52, v53, v54,
         v55, v56, v57, v58, v59, v60, v61, v62, v63, v64, v65, v66, v67, v68, v69, v70, v71, v72,
         v73, v74, v75, v76, v77, v78, v79, v80, v81, v82, v83, v84, v85, v86, v87, v88, v89, v90,
         v91, v92, v93, v94, v95, v96, v97, v98, v99, v100, v101, v102, v103, v104, v105, v106,
         v107, v108, v109, v110, v111, v112, v113, v114, v115, v116, v117, v118, v119, v120, v121,
         v122, v123, v124, v125, v126, v127, v128, v129) = tuple
      fun all 0 =
             [v0, v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12, v13, v14, v15, v16, v17, v18,
             v19, v20, v21, v22, v23, v24, v25, v26, v27, v28, v29, v30, v31, v32, v33, v34, v35,
             v36, v37, v38, v39, v40, v41, v42, v43, v44, v45, v46, v47, v48, v49, v50, v51, v52,
             v53, v54, v55, v56, v57, v58, v59, v60, v61, v62, v63, v64, v65, v66, v67, v68, v69,
             v70, v71, v72, v73, v74, v75, v76, v77, v78, v79, v80, v81, v82, v83, v84, v85, v86,
             v87, v88, v89, v90, v91, v92, v93, v94, v95, v96, v97, v98, v99, v100, v101, v102,
             v103, v104, v105, v106, v107, v108, v109, v110, v111, v112, v113, v114, v115, v116,
             v117, v118, v119, v120, v121, v122, v123, v124, v125, v126, v127, v128, v129]
        | all n = again (n - 1)
      and again n = all n
   in
      [all, again]
   end

fun weigh xs = #2 (foldl (fn (x, (i, sum)) => (i + 1, sum + i * x)) (1, 0) xs)
val tuple = wide ()
val () = app (fn f => say (weigh (f 3))) (capture tuple)
val () = say (#1 tuple + #61 tuple + #130 tuple)
val () = say (if tuple = tuple andalso tuple <> wide () then 1 else 0)

(* The elements of a long list are evaluated from the left. *)
val () = count := base
val () = say (weigh
   [next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next(),
   next(), next(), next(), next(), next()])

(* Moves between the parameters of a loop that form cycles. *)
fun turn (0, a, b, c, d, e) = weigh [a, b, c, d, e]
  | turn (n, a, b, c, d, e) = turn (n - 1, b, c, a, e, d)
val () = say (turn (7 + base, 1, 2, 3, 4, 5))
