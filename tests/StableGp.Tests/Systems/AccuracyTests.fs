/// How well the system preset predicts. With STABLEGP_FIGURES=1 it prints the manual's figures.
module StableGp.Tests.AccuracyTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Support
open StableGp.Tests.KnownSystems

let private report (line: string) =
    if Environment.GetEnvironmentVariable "STABLEGP_FIGURES" = "1" then
        printfn $"{line}"

/// Each line of the file has NumPy's first uniform numbers for a seed, so a peer in Python can take the same starts.
let private starts (system: KnownSystem) (seed: int) =
    let place (low, high, share: string) = low + (high - low) * float share

    (File.ReadAllLines(fixture "system-starts.csv")[seed - 1]).Split ','
    |> Array.chunkBySize system.Lowest.Length
    |> Array.map (fun shares -> State.From(Seq.zip3 system.Lowest system.Highest shares |> Seq.map place))

/// Learns from 4 runs, and predicts the first half of 20 others. The noise is a share of the diagonal.
let private trial (noise: float) (system: KnownSystem) (seed: int) =
    let random, all = Random seed, starts system seed
    let seen = Recording.From(all[..3] |> Array.map (run system))

    let half = {
        system with
            Duration = system.Duration / 2.0
    }

    let unseen = Recording.From(all[4..23] |> Array.map (run half))
    let diagonal = diagonalOf seen

    let model =
        (noisy random (noise * diagonal) seen).Fit FitOptions.System |> succeeded

    {|
        Error = errorIn diagonal (model.Predict unseen |> succeeded)
        Coverage = lazy (model.Predict(noisy random (noise * diagonal) unseen) |> succeeded).Coverage
    |}

let private trials (noise: float) = [
    for system in [ pendulum; duffing; drug; predator ] do
        let results = List.map (trial noise system) [ 1..5 ]
        report $"{system.Name}, noise {noise}: mean error {results |> List.averageBy _.Error:G2}%%"
        yield! results
]

let private read (name: string) =
    Recordings.Read(dataPath $"systems/{name}.csv", ReadOptions.System) |> succeeded

let private realPendulum (name: string) (mostError: float) =
    test $"the real {name} pendulum is predicted within {mostError}%%, and mostly inside the band" {
        let model = (read $"{name}_pendulum_fit").Fit FitOptions.System |> succeeded
        let prediction = model.Predict(read $"{name}_pendulum_test") |> succeeded
        report $"{name} pendulum: {prediction}"
        Expect.isFalse ((warnings model).Contains "predicts poorly") "No false alarm"
        Expect.isLessThanOrEqual prediction.Error mostError "The error"
        Expect.isGreaterThanOrEqual prediction.Coverage 0.8 "The band"
    }

[<Tests>]
let tests =
    testList "accuracy on systems" [
        test "four systems without noise are predicted to a thousandth of the diagonal" {
            let errors = trials 0.0 |> List.map _.Error |> List.sort
            let median = (errors[(errors.Length - 1) / 2] + errors[errors.Length / 2]) / 2.0
            report $"without noise: median {median:G2}%%, mean {List.average errors:G2}%%, worst {List.max errors:G2}%%"
            Expect.isLessThanOrEqual median 0.005 "The median in percent"
            Expect.isLessThanOrEqual (List.average errors) 0.1 "The mean in percent"
        }

        test "with noise of 0.5% they are predicted to 0.6%, and the band holds" {
            let results = trials 0.005

            let errors, coverages =
                results |> List.map _.Error, results |> List.map _.Coverage.Value

            report $"with noise: mean {List.average errors:G2}%%, worst {List.max errors:G2}%%"

            report
                $"inside the band: {List.average coverages:P1}, from {List.min coverages:P1} to {List.max coverages:P1}"

            Expect.isLessThanOrEqual (List.average errors) 0.6 "The mean in percent"
            Expect.isTrue (List.average coverages >= 0.88 && List.average coverages <= 0.99) $"{coverages}"
        }

        realPendulum "single" 9.0
        realPendulum "double" 6.0

        test "each subject's indometacin is predicted from the others', mostly inside the band" {
            let all =
                Recordings.Read(dataPath "systems/indometh.csv", ReadOptions.System.WithColumns [ "conc" ])
                |> succeeded

            let predictions = [
                for subject in all.Demonstrations ->
                    let others = Recording.From(all.Demonstrations |> Seq.except [ subject ])

                    (others.Fit FitOptions.System |> succeeded).Predict(Recording.From [ subject ])
                    |> succeeded
            ]

            let error = predictions |> List.averageBy (errorIn 100.0)
            let coverage = predictions |> List.averageBy _.Coverage
            report $"indometacin: error {error:F3} mg/l, {coverage:P0} inside the band"
            Expect.isLessThan error 0.15 "The error in mg/l, of a range of 2.7"
            Expect.isGreaterThanOrEqual coverage 0.8 "The band"
        }
    ]
