namespace StableGp.FSharp

open MathNet.Numerics.LinearAlgebra
open StableGp

/// What is in scope once the namespace is open.
[<AutoOpen>]
module TopLevel =
    /// A state with these coordinates.
    let state (coordinates: float seq) : State = State.From coordinates

/// The core's value-or-problem.
[<RequireQualifiedAccess>]
module Outcome =
    /// The same as a Result.
    let toResult (outcome: Outcome<'T>) : Result<'T, Problem> =
        if outcome.IsSuccess then
            Ok outcome.Value
        else
            Error outcome.Problem

/// Points of the state space. Conversions copy, since Math.NET's types are mutable.
[<RequireQualifiedAccess>]
module State =
    /// The coordinates.
    let toList (state: State) : float list = List.ofSeq state

    /// The Euclidean distance.
    let distance (first: State) (second: State) : float = first.DistanceTo second

    /// The inner product.
    let dot (first: State) (second: State) : float = first.Dot second

    /// From a Math.NET vector.
    let ofVector (vector: Vector<float>) : State = State.From vector

    /// To a Math.NET vector.
    let toVector (state: State) : Vector<float> = CreateVector.DenseOfEnumerable state

/// Sequences of states, such as paths. As a matrix, each state is a row.
[<RequireQualifiedAccess>]
module StateList =
    /// From one or more states.
    let ofSeq (states: State seq) : StateList = StateList.From states

    /// From a Math.NET matrix.
    let ofMatrix (matrix: Matrix<float>) : StateList =
        matrix.EnumerateRows() |> Seq.map State.ofVector |> ofSeq

    /// To a Math.NET matrix.
    let toMatrix (states: StateList) : Matrix<float> =
        CreateMatrix.DenseOfRowVectors(Seq.map State.toVector states)

/// One demonstrated motion.
[<RequireQualifiedAccess>]
module Demonstration =
    /// From its samples, without times.
    let ofStates (states: State seq) : Demonstration = Demonstration.From states

    /// From a Math.NET matrix with one sample a row.
    let ofMatrix (matrix: Matrix<float>) : Demonstration = StateList.ofMatrix matrix |> ofStates

    /// Gives each sample its time, in seconds.
    let withTimes (times: float seq) (demonstration: Demonstration) : Demonstration = demonstration.WithTimes times

    /// Spaces the samples evenly in time.
    let withSampleInterval (seconds: float) (demonstration: Demonstration) : Demonstration =
        demonstration.WithSampleInterval seconds

/// Demonstrations of one motion.
[<RequireQualifiedAccess>]
module Recording =
    /// From demonstrations, with coordinates named x1, x2, ….
    let ofDemonstrations (demonstrations: Demonstration seq) : Recording = Recording.From demonstrations

    /// The built-in sample: five generated pen strokes.
    let sample () : Recording = Sample.Strokes()

    /// The built-in sample that crosses itself: four strokes of two loops.
    let loops () : Recording = Sample.Loops()

    /// The built-in sample of a system: six noisy swings of a damped pendulum.
    let pendulum () : Recording = Sample.Pendulum()

    /// Names the coordinates.
    let withColumns (columns: string seq) (recording: Recording) : Recording = recording.WithColumns columns

    /// The recording with its leaps and gaps dealt with, as preparing does first.
    let screen (options: PrepareOptions) (recording: Recording) : Result<Recording, Problem> =
        recording.Screen options |> Outcome.toResult

    /// The states as they will be learned.
    let prepare (options: PrepareOptions) (recording: Recording) : Result<TrainingSet, Problem> =
        recording.Prepare options |> Outcome.toResult

/// The states as they will be learned.
[<RequireQualifiedAccess>]
module TrainingSet =
    /// From loose pairs of a state and the next.
    let ofPairs (goal: State) (pairs: (State * State) seq) : Result<TrainingSet, Problem> =
        TrainingSet.FromPairs(goal, Seq.map Pair pairs) |> Outcome.toResult

    /// Every step, as a state and the next.
    let pairs (data: TrainingSet) : (State * State) seq =
        data.Pairs() |> Seq.map (fun pair -> pair.From, pair.To)
