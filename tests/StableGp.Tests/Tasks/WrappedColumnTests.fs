/// A joint whose recorded values wrap at ±π.
module StableGp.Tests.WrappedColumnTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Loops

let private wrapped (state: State) =
    state |> Seq.map (fun x -> Math.IEEERemainder(x, Math.Tau)) |> State.From

let private seam () =
    Recordings.Read(fixture "reading/seam.csv", ReadOptions.Task) |> succeeded

/// The same samples as a stack of NumPy arrays, with their clock.
let private seamAsArrays () =
    let demos = (seam ()).Demonstrations

    let stack =
        NpyWriter.npy [ demos.Count; demos[0].States.Count; 7 ] [
            for demo in demos do
                for state in demo.States do
                    yield! state
        ]

    let archive =
        NpyWriter.npz [ "demos", stack; "t", Written.vectorOf (List.ofSeq demos[0].Times) ]

    use stream = new MemoryStream(archive)
    Recordings.Read(stream, "seam", ReadOptions.Task) |> succeeded

[<Tests>]
let tests =
    testList "wrapped columns" [
        for format, read in [ "CSV", seam; "NumPy", seamAsArrays ] do
            test $"in a task, a column that wrapped in {format} may wrap in a start and in measurements" {
                let model = task (read ())
                let start = State.Of(0.0, 0.3, -3.133, -2.2, 0.0, 0.9, 1.5)

                let controller =
                    Controller.Create(model, 50.0, MotionLimits.None.WithLead 0.2) |> succeeded

                let ticks =
                    controller.Start start
                    |> succeeded
                    |> Seq.unfold (fun state -> Some(state, controller.Tick(state, wrapped state.Setpoint.Position)))
                    |> Seq.take 400
                    |> Seq.toList

                Expect.equal (List.last ticks).Status ControlStatus.Done "It arrives, though its measurements wrap"

                for run in
                    [
                        Seq.toList (model.Simulate(start, RunOptions.Default).Path())
                        ticks |> List.map _.Setpoint.Position
                    ] do
                    let turned = run |> List.pairwise |> List.sumBy (fun (a, b) -> abs (b[2] - a[2]))
                    Expect.isLessThan turned 0.5 "The joint does not go round"
            }

        test "a model that can have no angles warns that it needs continuous values" {
            let data = (seam ()).Prepare PrepareOptions.Default |> succeeded
            let warnings = data.Notes |> Seq.filter _.StartsWith("warning: ")
            Written.says "would make it turn a full circle" warnings
        }
    ]
