/// Formulas by example: how text is read, and what a check says beside its verdict.
module StableGp.Tests.TemporalLogicTests

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.FSharp.FormulaOperators

let private formula (text: string) = Formula.Parse text |> succeeded

/// A hand that goes down, closes its gripper at 2 s, rises, and arrives at 5 s.
let private pick =
    RunTable.at [ 0.0 .. 5.0 ]
    |> RunTable.withColumn "z" [ 8.0; 4.0; 1.0; 2.0; 6.0; 7.0 ]
    |> RunTable.withColumn "gripper" [ 1.0; 1.0; 0.0; 0.0; 0.0; 1.0 ]
    |> RunTable.withArrival 5.0

let private reading = [
    for text, bracketed in
        [
            "a<1 or b<1 and c<1 implies d<1", "((a<1) or ((b<1) and (c<1))) implies (d<1)"
            "a<1 implies b<1 implies c<1", "a<1 implies (b<1 implies c<1)"
            "not a<1 until always b<1 and c<1", "((not (a<1)) until (always (b<1))) and (c<1)"
            "eventually[0:2] a - b - c/d/e > -f*2", "eventually[0,2] (((a-b) - ((c/d)/e)) > ((-f)*2))"
            "0.1 < y <= .15", "0.1 < y and y <= 0.15"
            "a == 1 or b != 2", "(a <= 1 and a >= 1) or (b < 2 or b > 2)"
            "max(a, b, c) < +1E-3", "max(max(a, b), c) < 0.001"
        ] do
        test $"{text} groups as the manual says" { Expect.equal (formula text) (formula bracketed) "The same" }

    test "F# builds what the text says" {
        let z, gripper = Term.column "z", Term.column "gripper"

        let built =
            (gripper .< 0.05)
            .=> Formula.eventuallyIn (0.0, 2.0) ((2.0 * z - 0.1 .>= 0.15) .| Formula.Done)

        Expect.equal (string built) "gripper < 0.05 implies eventually[0,2] (2 * z - 0.1 >= 0.15 or done)" "Printed"
        Expect.equal (List.ofSeq built.Columns) [ "gripper"; "z" ] "Its columns"
    }

    test "each operator takes a number on either side" {
        let x = Term.column "x"
        let terms = [ x + 1.0; 1.0 + x; x - 1.0; 1.0 - x; x * 2.0; 2.0 * x; x / 2.0; 2.0 / x ]
        Expect.equal (String.Join(", ", terms)) "x + 1, 1 + x, x - 1, 1 - x, x * 2, 2 * x, x / 2, 2 / x" "Terms"

        let comparisons = [
            x .< 1.0
            x .<= 1.0
            x .> 1.0
            x .>= 1.0
            Term.op_LessThan (1.0, x)
            Term.op_LessThanOrEqual (1.0, x)
            Term.op_GreaterThan (1.0, x)
            Term.op_GreaterThanOrEqual (1.0, x)
        ]

        Expect.equal
            (String.Join(", ", comparisons))
            "x < 1, x <= 1, x > 1, x >= 1, 1 < x, 1 <= x, 1 > x, 1 >= x"
            "Formulas"
    }

    for text, expected in
        [
            "z >=", "line 1, column 5: expected a column, a number or '(', but found the end"
            "z and done", "line 1, column 3: expected a comparison, such as <= or >, but found 'and'"
            "z = 1", "line 1, column 3: expected a comparison, such as <= or >, but found '='"
            "done and\n  (z < 1", "line 2, column 9: expected ')', but found the end"
            "always[2,1] done", "line 1, column 10: expected seconds, at least 2, or inf, but found '1'"
            "z < 1 m", "line 1, column 7: expected and, or, until, implies or the end, but found 'm'"
            "1 + done < 2", "line 1, column 5: expected a term, but found a formula"
            "z < \"a", "line 1, column 5: expected a second \" to end this name"
        ] do
        test $"a syntax error has its place: {Wording.OneLine text}" {
            Expect.equal (string (Formula.Parse text).Problem) expected "The message"
        }

    test "a formula past a limit is refused, however it is made and however long its text" {
        for piece in
            [
                "("
                "not "
                "-"
                "abs("
                "done and "
                "done implies "
                "x+"
                "x<"
                "min(x,x,"
            ] do
            Formula.Parse(String.replicate 1_000_000 piece)
            |> refused [ "at most 200 deep" ]

        let sum = "(" + String.Join('+', List.replicate 100 "x") + ")"
        let long = String.Join('*', List.replicate 11 sum) + "<1"
        Formula.Parse long |> refused [ "at most 2,000 operators" ]

        let doubled times =
            List.fold (fun (both: Formula) _ -> both .& both) Formula.Done [ 1..times ]

        Expect.throwsT<ArgumentException> (fun () -> doubled 11 |> ignore) "Built"
    }

    test "the deepest formula prints, reads back and is evaluated" {
        let deepest =
            List.fold (fun inner _ -> Formula.Done .& inner) Formula.Done [ 2..200 ]

        Expect.equal (formula (string deepest)) deepest "The same"
        Expect.equal (succeeded (deepest.Check [ pick ])).Status RequirementStatus.Broken "Not done at first"
    }
]

let private checking = [
    for text, margin, time, failures in
        [
            "z >= 3", -2.0, 2.0, [ 2.0, 3.0 ]
            "2 <= z <= 6", -2.0, 0.0, [ 0.0, 0.0; 2.0, 2.0; 5.0, 5.0 ]
            "gripper < 0.5 implies z <= 10", 4.0, 4.0, []
            "gripper < 0.5 implies eventually[0,1] z >= 5", -3.0, 2.0, [ 2.0, 2.0 ]
            "always[3,9] z >= 0", 2.0, 3.0, []
            "eventually[1,3] z >= 5", -1.0, 1.0, [ 1.0, 3.0 ]
            "eventually[0,4] done", -infinity, 4.0, [ 0.0, 4.0 ]
            "eventually[7,8] done", infinity, 5.0, []
            "z >= 5 until gripper < 0.5", -0.5, 1.0, [ 0.0, 1.0 ]
            "z >= 3 until gripper < 0.5", 0.5, 2.0, []
            "always[2.2,2.4] z >= 2", -1.0, 2.0, [ 2.0, 2.0 ]
        ] do
        test $"the margin, its time and the failing rows: {text}" {
            let result = (formula text).Check [ pick ] |> succeeded

            Expect.equal
                (result.Margin, result.Time, List.ofSeq result.Failures)
                (margin, time, [ for a, b in failures -> struct (int a, int b) ])
                "Found"
        }

    test "a result has the value of each column and of each calculated side" {
        let result = (formula "z - gripper > 3 or z > 9").Check [ pick ] |> succeeded

        Expect.equal
            [ for value in result.Values -> value.Term, value.Value ]
            [ "z - gripper", 1.0; "z", 1.0; "gripper", 0.0 ]
            "At 2 s"
    }

    test "an implication must apply in some run, though not in each" {
        let claim = formula "gripper < 0.5 implies z <= 10"
        let unused = pick |> RunTable.withColumn "gripper" (List.replicate 6 1.0)
        Expect.equal (succeeded (claim.Check [ unused ])).Status RequirementStatus.NeverApplied "In none"
        let result = succeeded (claim.Check [ unused; pick; unused ])
        Expect.equal (result.Status, result.Run) (RequirementStatus.Holds, 1) "In the second"
    }

    test "what a table lacks is a problem" {
        (formula "speed < 1").Check [ pick ]
        |> refused [ "no column 'speed'; the columns are t, z, gripper" ]

        Formula.Done.Check [ RunTable.at [ 0.0 ] ] |> refused [ "when the run arrived" ]
        Expect.throwsT<ArgumentException> (fun () -> RunTable.at [ 1.0; 0.0 ] |> ignore) "Falling times"
        Expect.throwsT<ArgumentOutOfRangeException> (fun () -> pick.WithColumn("x", [ 1.0 ]) |> ignore) "Too few"
    }

    test "a sliding window costs at most three operations a row, however wide it is" {
        for width in [ 1; 30; 5000; 20000 ] do
            let operations = ref 0

            let add a b =
                operations.Value <- operations.Value + 1
                a + b

            let fold = SlidingFold<int>(10000, (fun _ -> 1), 0, add)

            for first in 0..9999 do
                let last = min 9999 (first + width - 1)
                Expect.equal (fold.Over(first, last)) (last - first + 1) "The rows in the window"

            Expect.isLessThanOrEqual operations.Value 30000 $"Of width {width}"
    }
]

[<Tests>]
let tests = testList "temporal logic" (reading @ checking)
