/// Which columns are state, time and demonstration.
module StableGp.Tests.TextColumnTests

open System
open Expecto
open StableGp.IO
open StableGp.Tests.Twins

let private epoch (s: Sample) =
    1681292354616358019L + int64 s.Step * 125_000_000L

// The demonstration runs over midnight.
let private moment (s: Sample) =
    DateTime(2024, 3, 13, 23, 59, 59).AddSeconds s.T

let private header (names: string) = table [ names ]

let private timedForms = [
    for name in [ "trial"; "Run"; "id"; "demo_id"; "Trial No." ] do
        name, both, header $"t,x,y,{name}" both (fun s -> $"{s.T + 7.0 * float s.Demo},{s.X},{s.Y},{s.Demo}")

    "text labels", both, header "demo,t,x,y" both (fun s -> $"take {s.Demo},{s.T},{s.X},{s.Y}")
    "merged cells",
    both,
    header "demo,t,x,y" both (fun s -> $"{(if s.Step = 0 then s.Demo else 0):``#``},{s.T},{s.X},{s.Y}")
    "interleaved rows", both, header "demo,t,x,y" (List.transpose both) (fun s -> $"{s.Demo},{s.T},{s.X},{s.Y}")
    "time starting over", both, header "time,x,y" both (fun s -> $"{s.T},{s.X},{s.Y}")
    "time starting over without a header", both, table [] both (fun s -> $"{s.T},{s.X},{s.Y}")
    "names in another language", both, header "essai,durée,x,y" both (fun s -> $"{s.Demo},{s.T},{s.X},{s.Y}")
    "milliseconds", one, header "time_ms,x,y" one (fun s -> $"{s.Step * 125},{s.X},{s.Y}")
    "milliseconds in a row of units", one, header "t,x,y\nms,m,m" one (fun s -> $"{s.Step * 125},{s.X},{s.Y}")
    "epoch seconds", one, header "stamp,x,y" one (fun s -> $"{decimal (epoch s) / 1e9m},{s.X},{s.Y}")
    "epoch milliseconds", one, header "timestamp,x,y" one (fun s -> $"{epoch s / 1000000L},{s.X},{s.Y}")
    "epoch nanoseconds", one, header "time,x,y" one (fun s -> $"{epoch s},{s.X},{s.Y}")
    "epoch nanoseconds without a header", one, table [] one (fun s -> $"{epoch s},{s.X},{s.Y}")
    "seconds and nanoseconds",
    one,
    header "stamp.sec,stamp.nanosec,x,y" one (fun s -> $"{epoch s / 1000000000L},{epoch s % 1000000000L},{s.X},{s.Y}")

    for format in
        [
            "yyyy-MM-ddTHH:mm:ss.fffffff+02:00"
            "yyyy-MM-dd HH:mm:ss.fffZ"
            "dd.MM.yyyy HH:mm:ss.fff"
            "M/d/yyyy h:mm:ss.fff tt"
            "dd-MMM-yyyy HH:mm:ss.fff"
            "HH:mm:ss.fff"
        ] do
        let written s =
            (moment s).ToString(format, Globalization.CultureInfo.InvariantCulture)

        format.Replace('.', '·'), one, header "when,x,y" one (fun s -> $"{written s},{s.X},{s.Y}")

    "a date and a time",
    one,
    header "Date,Time,x,y" one (fun s -> $"{moment s:``yyyy-MM-dd``},{moment s:``HH:mm:ss.fff``},{s.X},{s.Y}")

    "a pandas index", one, header ",t,x,y" one (fun s -> $"{s.Step},{s.T},{s.X},{s.Y}")
    "R's row numbers", one, header "t,x,y" one (fun s -> $"\"{s.Step + 1}\",{s.T},{s.X},{s.Y}")
    "an id for each row", one, header "id,t,x,y" one (fun s -> $"{s.Step + 100},{s.T},{s.X},{s.Y}")
    "counters and text", one, header "frame,t,mode,x,y,packet" one (fun s -> $"{s.Step},{s.T},on,{s.X},{s.Y},{s.Step}")

    for velocities in [ "vx,vy"; "x_dot,y_dot"; "dx/dt,dy/dt"; "Vel X (m/s),Vel Y (m/s)" ] do
        velocities, one, header $"t,x,y,{velocities}" one (fun s -> $"{s.T},{s.X},{s.Y},{s.Y},1.5")

    "the output of prepare", both, header "demo,step,t,x1,x2" both (fun s -> $"{s.Demo},{s.Step},{s.T},{s.X},{s.Y}")
    "the output of simulate",
    both,
    header "run,step,t,u,V,V,corrected" both (fun s -> $"{s.Demo},{s.Step},{s.T},{s.X},{s.Y},{s.X * s.X},0")
    "the output of simulate at a rate",
    both,
    header "run,step,t,a,b,V,corrected,velocity_a,velocity_b" both (fun s ->
        $"{s.Demo},{s.Step / 4},{s.T},{s.X},{s.Y},1.5,1,2.5,3.5")
]

let private plain demos =
    table [] demos (fun s -> $"{s.X},{s.Y}")

let private untimedForms = [
    "only coordinates", one, plain one
    "a state called v", one, "u,v\n" + plain one
    "a state called V", one, "U,V\n" + plain one
    "a step that starts over", both, header "step,x,y" both (fun s -> $"{s.Step},{s.X},{s.Y}")
    "a last column of demonstration numbers", both, table [] both (fun s -> $"{s.X},{s.Y},{s.Demo}")
    "a blank line between demonstrations", both, plain one + "\n" + plain both.Tail
    "a blank line within a demonstration", one, plain [ one.Head[..9] ] + "\n" + plain [ one.Head[10..] ]
    "joined files", both, "x,y\n" + plain one + "\uFEFFx,y\n" + plain both.Tail
    "a label that changes between demonstrations", both, header "file,x,y" both (fun s -> $"f{s.Demo},{s.X},{s.Y}")
    "a clock that stands", one, header "time,x,y" one (fun s -> $"1.68129E+18,{s.X},{s.Y}")
    "velocities without names",
    one,
    String.concat "\n" [ for v in withVelocities one.Head -> invariant $"{v[0]} {v[1]} {v[2]} {v[3]}" ]
]

let private rosPose =
    let fields =
        [
            "header.seq"
            "header.stamp"
            "header.frame_id"
            "pose.position.x"
            "pose.position.y"
        ]
        @ [ for axis in "xyzw" -> $"pose.orientation.{axis}" ]

    header (String.concat ",field." ("%time" :: fields)) one (fun s ->
        $"{epoch s},{s.Step + 26906},{epoch s - 5L},base,{s.X},{s.Y},0.5,0.5,-0.5,0.5")

[<Tests>]
let tests =
    testList "Text columns" [
        for name, demos, text in timedForms do
            inBothLocales name (fun () -> readText text |> timed demos)

        for name, demos, text in untimedForms do
            inBothLocales name (fun () -> readText text |> untimed demos)

        inBothLocales "a ROS pose gives its position" (fun () ->
            readText rosPose
            |> named [ "field.pose.position.x"; "field.pose.position.y" ]
            |> noted "orientation is left out"
            |> timed one)

        test "times keep every digit" {
            let times (text: string) =
                (readText text |> succeeded |> timesOf).Head

            Expect.equal (times "t,x\n1681292354616358019,2\n1681292354616358020,1") [ 0.0; 1e-9 ] "Nanoseconds"
            Expect.equal (times "t,x\n0,2\n0.30000000000000004,1") [ 0.0; 0.1 + 0.2 ] "Round trip"
        }

        test "a spreadsheet's serial dates count days" {
            let outcome = readText "time,x\n45355.5,2\n45355.5001,1\n" |> noted "days"
            Expect.floatClose Accuracy.high (timesOf outcome.Value).Head[1] 8.64 "Seconds"
        }

        test "samples are spread over a coarse clock" {
            let outcome = readText "t,x\n0,5\n0,4\n0,3\n1,2\n1,1\n" |> noted "coarser"
            Expect.equal (timesOf outcome.Value) [ [ 0.0; 0.25; 0.5; 0.75; 1.0 ] ] "Evenly"
        }

        test "a date whose order matters needs the option" {
            let text = utf8 "time,x\n01/02/2024 23:59:59,2\n02/02/2024 00:00:01,1\n"
            read text |> refused [ "line 3"; "--date-order" ]
            let outcome = readWith (defaults.WithDateOrder DateOrder.DayFirst) text
            Expect.equal (timesOf (succeeded outcome)) [ [ 0.0; 2.0 ] ] "Over midnight"
        }

        test "a column that could be time or a coordinate needs an option" {
            let text = utf8 (table [] one (fun s -> $"{s.T + 5.0},{s.X},{s.Y}"))
            read text |> refused [ "column 1"; "--time-column"; "--columns" ]
            readWith (defaults.WithTimeColumn "1") text |> timed one
            readWith (defaults.WithColumns [ "2"; "3" ]) text |> timed one
            let all = readWith (defaults.WithColumns [ "1"; "2"; "3" ]) text |> succeeded
            Expect.equal all.Columns.Count 3 "It is state when named"
        }

        test "paths logged in turn need the demo column" {
            let text =
                header "marker,x,y" (List.transpose both) (fun s -> $"m{s.Demo},{s.X + 99.0 * float s.Demo},{s.Y}")

            readText text |> refused [ "alternate"; "--demo-column" ]
            let recording = readWith (defaults.WithDemoColumn "marker") (utf8 text) |> succeeded
            Expect.equal (statesOf recording |> List.map List.length) [ 20; 20 ] "One demonstration a marker"
        }

        test "a leap without a marker is left to screening" { readText (plain both) |> untimed [ List.concat both ] }

        test "joints are state, even when named like a counter or an orientation" {
            let text = header "index,wrist_rotation" one (fun s -> $"{s.X},{s.Y}")
            readText text |> named [ "index"; "wrist_rotation" ] |> untimed one
        }

        test "a switch is state, not a demonstration number" {
            let text = header "x,y,gripper" one (fun s -> $"{s.X},{s.Y},{s.Step / 10}")
            let outcome = readText text |> named [ "x"; "y"; "gripper" ]
            Expect.equal outcome.Value.Demonstrations.Count 1 "One demonstration"
        }

        test "columns are chosen by name or number, in the order given" {
            let text = header "t,VY (m/s),bad,x" one (fun s -> $"{s.T},{s.Y},NaN,{s.X}")

            readWith (defaults.WithColumns [ "4"; "vy" ]) (utf8 text)
            |> named [ "x"; "VY (m/s)" ]
            |> timed one
        }

        test "the unit of time can be given, or the times ignored" {
            let text = utf8 (header "t,x,y" one (fun s -> $"{s.Step * 125},{s.X},{s.Y}"))
            read text |> noted "--time-unit" |> succeeded |> expectStates one
            readWith (defaults.WithTimeUnit TimeUnit.Milliseconds) text |> timed one
            readWith (defaults.WithTimeColumn "none") text |> untimed one
        }
    ]
