/// Several files, and the real recordings.
module StableGp.Tests.FolderTests

open System
open System.IO
open Expecto
open StableGp.IO
open StableGp.Tests.Twins

let private csv (header: string) (demo: Sample list) =
    table [ header ] [ demo ] (fun s -> $"{s.T},{s.X},{s.Y}")

let private readFolder (options: ReadOptions) (files: (string * string) list) =
    inFolder (fun folder ->
        for name, text in files do
            File.WriteAllText(Path.Combine(folder, name), text)

        Recordings.Read(folder, options))

/// A path, with its demonstrations, samples, dimensions and first time step.
let private realRecordings = [
    "lasa24/Angle.mat", (3, 750, 2, Some 0.02)
    "lasa30/Snake.mat", (7, 7000, 2, Some 0.007849)
    "lasa24", (96, 17700, 2, Some 0.02)
    "lasa30", (28, 28000, 2, Some 0.00648)
    "robot/2D_messy-snake.mat", (3, 1592, 2, None)
    "robot/3D-cube-pick.mat", (14, 4678, 3, Some 0.010341)
    "robot/3D_sink.mat", (11, 7673, 3, Some 0.009678)
    "robot/pouring.npy", (9, 9000, 7, None)
    "robot/hammer", (3, 850, 3, Some 0.100765)
]

[<Tests>]
let tests =
    testList "Files and folders" [
        inBothLocales "a folder is read in natural order, without its other files" (fun () ->
            [
                "Demo_10.csv", csv "t,x,y" both[1]
                "demo_2.txt", csv "T,X (mm),Y (mm)" both[0]
                "README.txt", "Reaching"
                "plot.png", ""
                ".hidden.csv", ""
            ]
            |> readFolder defaults
            |> noted "skipped .hidden.csv, plot.png, README.txt"
            |> timed both)

        test "columns in another order are matched by name" {
            let swapped = table [ "y,t,x" ] both.Tail (fun s -> $"{s.Y},{s.T},{s.X}")

            readFolder defaults [ "1.csv", csv "t,x,y" both[0]; "2.csv", swapped ]
            |> timed both
        }

        test "other names or units need the columns' numbers" {
            for other in [ "t,a,b"; "t,x (mm),y (mm)" ] do
                let files = [ "1.csv", csv "t,x (m),y (m)" both[0]; "2.csv", csv other both[1] ]
                readFolder defaults files |> refused [ "2.csv"; "1.csv"; "--columns" ]
                readFolder (defaults.WithColumns [ "2"; "3" ]) files |> timed both
        }

        test "mixed dimensions are refused" {
            readFolder defaults [ "1.csv", clean; "2.csv", "x,y,z\n1,2,3\n4,5,6\n" ]
            |> refused [ "2.csv"; "mixed dimensions" ]
        }

        test "a faulty file is named, not skipped" {
            readFolder defaults [ "1.csv", clean; "2.csv", "x,y\n1,2\n3,?\n" ]
            |> refused [ "2.csv, line 3, column 2" ]
        }

        test "standard input mixes with paths" {
            inFolder (fun folder ->
                let path = Path.Combine(folder, "first.csv")
                File.WriteAllText(path, csv "t,x,y" both[0])
                use input = new Pipe([ utf8 (csv "t,x,y" both[1]) ])

                Recordings.Read([ path; "-" ], defaults, Func<Stream>(fun () -> input))
                |> timed both)
        }

        test "nothing to read is a problem" {
            readFolder defaults [ "README.md", "" ] |> refused [ "no recordings" ]
            Recordings.Read "no/such.csv" |> refused [ "no/such.csv"; "no such file" ]
            Recordings.Read "" |> refused [ "path" ]
            Recordings.Read(List.empty<string>, defaults) |> refused [ "no input" ]
        }

        test "options compare by value" {
            Expect.equal (defaults.WithColumns [ "x" ]) (defaults.WithColumns [ "x" ]) "Equal"
            Expect.notEqual (defaults.WithVariable "a") defaults "Not equal"
        }

        for path, expected in realRecordings do
            test $"the real {path.Replace('.', ' ')} needs no options" {
                let recording = Recordings.Read(dataPath path) |> succeeded
                let states = statesOf recording

                let step =
                    (timesOf recording).Head
                    |> List.tryItem 1
                    |> Option.map (fun t -> Math.Round(t, 6))

                let found =
                    states.Length, List.sumBy List.length states, recording.Columns.Count, step

                Expect.equal found expected "Demonstrations, samples, dimensions and time step"
            }
    ]
