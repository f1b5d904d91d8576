/// The four invariants of a model, for every preset. Each is written out with Step and Value alone, so that you can
/// read what is promised without trusting any of the library's own checks.
module StableGp.PropertyTests.Invariants

open Expecto
open FsCheck.FSharp
open StableGp
open StableGp.Testing

/// From each training state, the model steps to the next one, and needs no correction for it.
let exactReproduction (model: StableModel) =
    for pair in model.Data.Pairs() do
        let step = model.Step pair.From
        Expect.isLessThan (step.Next.DistanceTo pair.To) (1e-9 * (model.Data.Diagonal + pair.To.Norm)) "The next state"
        Expect.isFalse step.Corrected "No correction"

/// V(next) < V(state) along every training step.
let fallsAlongTheData (model: StableModel) =
    for pair in model.Data.Pairs() do
        Expect.isLessThan (model.Value pair.To) (model.Value pair.From) "V falls"

/// V(goal) = 0. With progress, the goal is reached at progress 1.
let zeroAtTheGoal (model: StableModel) =
    let progress = if model.Data.HasProgress then [ 1.0 ] else []
    Expect.equal (model.Value(State.From(Seq.append model.Data.Goal progress))) 0.0 "V at the goal"

/// From any other state, near or far, the step is finite and lowers V.
let feasibility (model: StableModel) =
    let random = System.Random 1

    for pair in Seq.truncate 20 (model.Data.Pairs()) do
        let distance = model.Data.Diagonal * 10.0 ** (8.0 * random.NextDouble() - 4.0)

        let state =
            State.From [
                for axis, x in Seq.indexed pair.From ->
                    if axis < model.Data.Dimension then
                        x + distance * (random.NextDouble() - 0.5)
                    else
                        x
            ]

        let next = (model.Step state).Next
        Expect.all next System.Double.IsFinite "The step is finite"
        Expect.isLessThan (model.Value next) (model.Value state) "V falls"

let private invariants = [
    "exact reproduction", exactReproduction
    "V falls along the data", fallsAlongTheData
    "V is zero at the goal", zeroAtTheGoal
    "feasibility", feasibility
]

/// The four properties see the same generated cases, so each case is fitted only once.
let private forEvery check (cases: FsCheck.Arbitrary<'Case>) (fit: 'Case -> Outcome<StableModel>) =
    let models =
        System.Collections.Concurrent.ConcurrentDictionary<'Case, Lazy<StableModel>>()

    [
        for name, invariant in invariants ->
            Prop.forAll cases (fun case -> invariant (models.GetOrAdd(case, lazy (fit case).Value).Value))
            |> check name
    ]

let private onMotions options =
    forEvery property (Generators.Scenarios()) (fun scenario -> scenario.Fit options)

[<Tests>]
let tests =
    testList "invariants" [
        testList "guided" (onMotions FitOptions.Guided)
        testList "task" (onMotions FitOptions.Task)
        testList "paper" (onMotions paper)
        testList
            "system"
            (forEvery slowProperty (Generators.Systems()) (fun system ->
                system.ToRecording().Fit(FitOptions.System.WithNoise Noise.None)))
    ]
