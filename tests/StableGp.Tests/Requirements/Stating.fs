/// What the tests of requirements share.
module StableGp.Tests.Stating

open Expecto
open FsCheck
open StableGp
open StableGp.FSharp

let stated (conditions: RunConditions) (text: string) =
    Formula.Parse text |> succeeded |> Law.forFormula text conditions

let passes (property: Property) =
    Check.One(Config.QuickThrowOnFailure.WithMaxTest(3).WithReplay(1UL, 3UL).WithQuietOnSuccess true, property)

/// What FsCheck says of a property that must fail.
let failure (property: Property) =
    Expect.throwsC (fun () -> passes property) _.Message
