/// Leaps, gaps and wraps, in data that is built in memory.
module StableGp.Tests.ScreeningTests

open System
open Expecto
open StableGp

/// A minimum-jerk reach of 101 samples: the time, then the state.
let private reach (start: float) = [
    for i in 0..100 ->
        let u = float i / 100.0
        let s = u * u * u * (10.0 - 15.0 * u + 6.0 * u * u)
        u, [ start + (60.0 - start) * s; 20.0 + 30.0 * s * s; 10.0 + 9.0 * sin (3.0 * s) ]
]

let private clean = reach 10.0

let private recordingOf (timed: bool) (demos: (float * float list) list list) =
    Recording.From [
        for demo in demos ->
            let samples = Demonstration.From [ for _, x in demo -> State.From x ]

            if timed then
                samples.WithTimes(List.map fst demo)
            else
                samples
    ]

let private screen (leaps: Leaps) (recording: Recording) =
    let notes = ResizeArray<Message>()
    let outcome = Mending.Mend(recording, leaps, [||], Findings notes, false)
    outcome, String.Join('\n', notes |> Seq.map _.ForTool())

let private spoil (first: int) (last: int) (change: float list -> float list) demo =
    demo
    |> List.mapi (fun i (t, x) -> t, (if i >= first && i <= last then change x else x))

let private without (first: int) (last: int) (demo: (float * float list) list) = demo[.. first - 1] @ demo[last + 1 ..]

let private expectNear (tolerance: float) (demos: (float * float list) list list) (outcome: Outcome<Recording>) =
    let found = Twins.statesOf (succeeded outcome)
    Expect.equal (List.map List.length found) (List.map List.length demos) "The samples of each demonstration"

    for (_, wanted), got in List.zip (List.concat demos) (List.concat found) do
        Expect.isLessThanOrEqual (List.max (List.map2 (fun a b -> abs (a - b)) wanted got)) tolerance "A coordinate"

let private longestStep (outcome: Outcome<Recording>) =
    (succeeded outcome).Demonstrations
    |> Seq.collect (_.States >> Seq.pairwise)
    |> Seq.map (fun (a, b) -> a.DistanceTo b)
    |> Seq.max

let private mended = [
    "zeros", spoil 40 45 (fun _ -> [ 0; 0; 0 ]) clean, "lost marker"
    "zeros in every other row",
    (clean, [ 30..2..60 ])
    ||> List.fold (fun demo i -> spoil i i (fun _ -> [ 0; 0; 0 ]) demo),
    "lost marker"
    "a placeholder in two coordinates", spoil 40 45 (fun x -> [ x[0]; -999; -999 ]) clean, "lost marker"
    "a false detection", spoil 50 53 (List.map (fun x -> 1.7 * x + 3.3)) clean, "false detection"
    "a wild sample and a lesser one",
    clean |> spoil 20 20 (List.map ((*) 1e4)) |> spoil 60 60 (List.map ((+) 9.5)),
    "1 more place"
    "a frozen value", spoil 40 50 (fun _ -> snd clean[39]) clean, "frozen"
]

let private turning (period: float) (low: float) (wrapped: bool) = [
    for start in [ 0.1; 0.45; 0.6 ] ->
        [
            for t, x in reach 10.0 ->
                let turns = start + (0.75 - start) * (x[0] - 10.0) / 50.0
                let angle = low + period * (turns + 0.5)

                t,
                [
                    x[1]
                    (if wrapped && angle > low + period then
                         angle - period
                     else
                         angle)
                ]
        ]
]

[<Tests>]
let tests =
    testList "Screening" [
        test "a clean recording comes back as it is, even one that ends at zero" {
            let recording =
                recordingOf true [
                    for start in [ 0.0; 25.0 ] -> spoil 0 100 (List.map2 (-) (snd clean[100])) (reach start)
                ]

            let outcome, notes = screen Leaps.Detect recording
            Expect.equal (succeeded outcome, notes) (recording, "") "Nothing is done or said"
        }

        for (name, demo, word), timed in List.allPairs mended [ true; false ] do
            test $"mends {name}, timed {timed}" {
                let outcome, notes = screen Leaps.Detect (recordingOf timed [ demo ])
                outcome |> expectNear 0.7 [ clean ]
                Expect.stringContains notes word "It says what it looks like"
                Expect.equal (screen Leaps.Detect outcome.Value) (outcome, "") "There is nothing left to mend"
            }

        test "zeros at the end do not move the goal" {
            screen Leaps.Detect (recordingOf true [ spoil 97 100 (fun _ -> [ 0; 0; 0 ]) clean ])
            |> fst
            |> expectNear 0 [ clean[..96] ]
        }

        test "a gap keeps its time, and a long one needs the option" {
            for first, last in [ 45, 47; 40, 55 ] do
                let outcome =
                    screen Leaps.Detect (recordingOf true [ without first last clean ]) |> fst

                outcome |> expectNear 1 [ clean ]
                Expect.floatClose Accuracy.high outcome.Value.Demonstrations[0].Times[46] 0.46 "An inserted time"

            let long = recordingOf true [ without 25 70 clean ]

            screen Leaps.Detect long
            |> fst
            |> refused [ "sample 26"; "gap of 0.47 s"; "--leaps bridge" ]

            screen Leaps.Bridge long |> fst |> expectNear 8 [ clean ]
        }

        test "demonstrations end to end are split" {
            let demos = [ reach 10.0; reach 0.0; reach 20.0 ]

            screen Leaps.Detect (recordingOf false [ List.concat demos ])
            |> fst
            |> expectNear 0 demos
        }

        test "a leap that nothing explains is refused, and each option settles it" {
            let shifted = spoil 50 100 (List.map2 (+) [ 0.0; -30.0; 0.0 ]) clean
            let recording = recordingOf true [ shifted ]

            screen Leaps.Detect recording
            |> fst
            |> refused [
                "demonstration 1, sample 51 (0.5 s)"
                "--leaps bridge"
                "--leaps split"
                "--leaps keep"
            ]

            screen Leaps.Split recording
            |> fst
            |> expectNear 0 [ shifted[..49]; shifted[50..] ]

            Expect.isLessThan (screen Leaps.Bridge recording |> fst |> longestStep) 1.3 "No leap is left"
            screen Leaps.Keep recording |> fst |> expectNear 0 [ shifted ]
            Expect.stringContains (snd (screen Leaps.Keep recording)) "sample 51" "It is not kept in silence"
        }

        test "a short leap along the path gets a warning" {
            let outcome, notes = screen Leaps.Detect (recordingOf false [ without 45 52 clean ])
            outcome |> expectNear 0 [ without 45 52 clean ]
            Expect.stringContains notes "warning: demonstration 1, sample 46" "It says where"
        }

        for period, low in [ 2.0 * Math.PI, -Math.PI; 2.0 * Math.PI, 0.0; 360.0, -180.0; 360.0, 0.0 ] do
            test $"angles from {int low} with a period of {int period} share one branch" {
                screen Leaps.Detect (recordingOf true (turning period low true))
                |> fst
                |> expectNear 1e-9 (turning period low false)
            }

        test "a rotation vector and a quaternion are made continuous" {
            let along (form: float -> float list) = [ for t, x in clean -> t, x[0] :: form (2.5 + x[0] / 50.0) ]
            let vector angle = [ 0.6 * angle; 0.0; 0.8 * angle ]
            let quaternion angle = [ cos (angle / 2.0); 0.0; 0.6 * sin (angle / 2.0); 0.8 * sin (angle / 2.0) ]

            for form in [ vector; quaternion ] do
                let wrapped =
                    along (fun angle -> form (if angle > Math.PI then angle - 2.0 * Math.PI else angle))

                screen Leaps.Detect (recordingOf true [ wrapped ])
                |> fst
                |> expectNear 1e-9 [ along form ]
        }

        test "a switch is no leap, and a carried column is held across a gap" {
            let demo = [ for t, x in clean -> t, x @ [ (if t < 0.5 then 0.0 else 100.0) ] ]
            let outcome, notes = screen Leaps.Detect (recordingOf true [ demo ])
            outcome |> expectNear 0 [ demo ]
            Expect.stringContains notes "x4 leaps like a switch" "It is not learned in silence"

            let carried =
                Mending.Mend(
                    recordingOf true [ without 45 52 demo ],
                    Leaps.Detect,
                    [| 3 |],
                    Findings(ResizeArray()),
                    false
                )

            let values =
                (Twins.statesOf (succeeded carried)).Head |> List.map List.last |> List.distinct

            Expect.equal values [ 0.0; 100.0 ] "No value in between"
        }

        test "a demonstration in other units is refused" {
            for factor, words in [ 1000.0, "1000 times larger"; Math.PI / 180.0, "57.3 times smaller" ] do
                recordingOf true [ reach 0.0; spoil 0 100 (List.map ((*) factor)) clean; reach 20.0 ]
                |> screen Leaps.Detect
                |> fst
                |> refused [ "demonstration 2"; words ]
        }
    ]
