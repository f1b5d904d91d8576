/// A state in a failure report is whole, and can be pasted into a test.
module StableGp.Tests.PrintingTests

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open StableGp
open StableGp.Testing

let private six =
    State.Of(1.0, -0.0, 0.30000000000000004, 6E+20, 60000000000.0, Double.NaN)

let private source =
    "State.Of(1.0, -0.0, 0.30000000000000004, 6E+20, 60000000000.0, Double.NaN)"

[<Tests>]
let tests =
    testList "printing" [
        test "F# prints a state as the expression that makes it" {
            Expect.equal $"%A{six}" source "Alone"
            Expect.stringContains $"%A{Some [ six ]}" source "Inside other values"

            Expect.equal
                $"%A{State.Of(infinity, -infinity)}"
                "State.Of(Double.PositiveInfinity, Double.NegativeInfinity)"
                "∞"
        }

        test "F# prints lists whole" {
            Expect.equal $"%A{ValueList [ 1..6 ]}" "[1, 2, 3, 4, 5, 6]" "Of items"
            let path = StateList.From(List.replicate 5 six)
            Expect.equal $"%A{path}" (string path) "Of states"
        }

        test "FsCheck prints every coordinate of a generated state" {
            let model =
                Scenario(ScenarioKind.Linear, 6, 1, 6, 0, 2).Fit FitOptions.Guided |> succeeded

            let never = Prop.forAll (Generators.StatesAround model) (fun _ -> false)

            let report =
                Expect.throwsC (fun () -> Check.One(Config.QuickThrowOnFailure.WithReplay(1UL, 3UL), never)) _.Message

            Expect.isMatch report @"Shrunk:\s+State\.Of\(([-+.\dE]+, ){5}[-+.\dE]+\)" "Six numbers"
        }
    ]
