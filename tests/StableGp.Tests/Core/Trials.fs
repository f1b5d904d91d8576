/// What the tests of laws about runs share.
module StableGp.Tests.Trials

open StableGp
open StableGp.FSharp
open StableGp.Tests.Motions

/// From (10, 0) to the origin at one unit a second, so x = 10 − t.
let straight =
    lazy fit FitOptions.Guided ((recordingOf [ line 10 (at 10.0 0.0) (at 0.0 0.0) ]).WithColumns [ "x"; "y" ])

let check (law: Law) =
    straight.Value |> Laws.check VerifyOptions.defaults law

let within ranges =
    RunConditions.defaults |> RunConditions.withStarts (StartRegion.box ranges)

let controlled =
    RunConditions.defaults |> RunConditions.withController 20.0 MotionLimits.none
