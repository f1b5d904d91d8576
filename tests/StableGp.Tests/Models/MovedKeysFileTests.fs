/// A model that release 1.2 saved with its grasp moved and turned by 40°, and its release moved.
module StableGp.Tests.MovedKeysFileTests

open System
open System.IO
open System.Text.Json.Nodes
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Motions

let private saved = File.ReadAllText(fixture "version-2/moved-keys.json")

/// The turn about z from one orientation to another, in degrees: twice the angle of after × conjugate(before).
let private degreesBetween (before: float list) (after: State) =
    let a, b = List.skip 3 (List.ofSeq after), before
    let w = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
    let z = a[3] * b[0] - a[0] * b[3] + a[2] * b[1] - a[1] * b[2]
    Double.RadiansToDegrees(2.0 * atan (z / w))

[<Tests>]
let tests =
    testList "model file of release 1.2" [
        test "it opens whole" {
            let model = ModelFile.FromJson saved |> succeeded
            let again = JsonNode.Parse(ModelFile.ToJson model)

            for KeyValue(name, value) in JsonNode.Parse(saved).AsObject() do
                Expect.isTrue (JsonNode.DeepEquals(value, again[name])) $"{name} is saved again as it was"

            expectLaws fewSamples model
        }

        test "its run meets the moved key poses, and switches the gripper there" {
            let model = ModelFile.FromJson saved |> succeeded
            let start = State.Of(0.2861, 0.0556, 0.4764, 0.0001, 0.998125, -0.0612015, 0.0009)
            let run = model.Simulate(start, RunOptions.Default).Waypoints

            let switches = [
                for before, after in Seq.pairwise run do
                    if (before.Carried[0] < 0.055) <> (after.Carried[0] < 0.055) then
                        after.State
            ]

            // Each place, its turn, and the orientation that the first demonstration has at that key pose.
            let keys = [
                State.Of(0.6, -0.05, 0.025), 40.0, [ 0.0002; 0.978041; -0.208409; 0.0011 ]
                State.Of(0.38, 0.35, 0.06), 0.0, [ 0.0; 0.834381; 0.551188; 0.0001 ]
            ]

            Expect.hasLength switches 2 "A grasp and a release"

            for pose, (place, degrees, shown) in List.zip switches keys do
                Seq.iter2 (expectNear 1e-3 "The place") place (Seq.take 3 pose)
                Expect.isLessThan (abs (degreesBetween shown pose - degrees)) 0.5 "The turn"
        }
    ]
