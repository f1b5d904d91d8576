#r "nuget: StableGp.FSharp"

open StableGp
open StableGp.FSharp

let options =
    FitOptions.guided |> FitOptions.preparing (PrepareOptions.withStride 5)

let model =
    Recordings.read "stablegp-demo/strokes.csv"
    |> Result.bind (StableModel.fit options)
    |> Result.defaultWith (fun problem -> failwith $"{problem}")

match model |> StableModel.simulate (state [ -40.0; 12.0 ]) |> Run.tryArrival with
| Some arrival -> printfn $"At the goal after {arrival.Step} steps"
| None -> failwith "The run did not arrive"

match model |> Laws.tryFindFailure VerifyOptions.defaults with
| Some broken -> failwith $"{broken.Law} fails at {broken.Witness}"
| None -> printfn "Every law holds"
