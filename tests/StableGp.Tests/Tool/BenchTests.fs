/// stablegp bench, with both choices of length scales.
module StableGp.Tests.BenchTests

open System.IO
open System.Text.Json.Nodes
open Expecto
open StableGp.Tests.Support

[<Tests>]
let tests =
    testList "bench" [
        test "on the W shape, shortened length scales buy an exact run with a larger error beside the data" {
            let shape = dataPath "lasa24/WShape.mat"

            let replay =
                inFolder (fun folder ->
                    File.Copy(shape, Path.Combine(folder, "w.mat"))
                    JsonNode.Parse((Shell.run folder "bench . --json" |> Shell.expectDone).Out)["overall"])

            let likeliest = replay["likeliest"]
            let number (name: string) (node: JsonNode) = node[name].GetValue<float>()

            for kind in [ "wsaqf"; "sos"; "np"; "gp" ] do
                Expect.isLessThan (number "deltaRep" replay[kind]) 1.0 $"{kind} replays"
                Expect.isGreaterThan (number "deltaRep" likeliest[kind]) 100.0 $"{kind} drifts"

            Expect.isGreaterThan (number "errorBeside" replay) (5.0 * number "errorBeside" likeliest) "The price"
        }
    ]
