namespace StableGp.FSharp

open StableGp
open StableGp.IO

/// Correlations k(r), where r is the distance in length scales.
[<RequireQualifiedAccess>]
module Kernel =
    /// A kernel of your own: pure, positive definite, 1 at r = 0, and fading as r grows.
    let create (name: string) (correlation: float -> float) : Kernel = Kernel.Create(name, correlation)

    /// k(r).
    let at (distance: float) (kernel: Kernel) : float = kernel.At distance

/// What μ does where the demonstrations say nothing.
[<RequireQualifiedAccess>]
module PriorMean =
    /// A prior mean of your own: the next state expected from a state, both measured from the goal.
    let create (name: string) (nextState: State -> State) : PriorMean = PriorMean.Create(name, nextState)

/// The least fall of V in a step.
[<RequireQualifiedAccess>]
module Margin =
    /// A share of the stage cost.
    let proportional (rate: float) : Margin = Margin.Proportional rate

    /// The paper's rate · log(1 + V).
    let logarithmic (rate: float) : Margin = Margin.Logarithmic rate

/// The noise of a recording.
[<RequireQualifiedAccess>]
module Noise =
    /// Of this standard deviation, in the states' unit.
    let known (deviation: float) : Noise = Noise.Known deviation

/// Model files that name kernels or prior means of your own. ModelFile.save writes them as it does any other.
[<RequireQualifiedAccess>]
module OwnParts =
    /// Reads a file, taking the parts that it names from these.
    let load (kernels: Kernel seq) (priorMeans: PriorMean seq) (path: string) : Result<StableModel, Problem> =
        ModelFile.Load(path, kernels, priorMeans) |> Outcome.toResult

    /// Reads the content of such a file.
    let ofJson (kernels: Kernel seq) (priorMeans: PriorMean seq) (json: string) : Result<StableModel, Problem> =
        ModelFile.FromJson(json, kernels, priorMeans) |> Outcome.toResult

/// Looking inside a model.
[<RequireQualifiedAccess>]
module Inspect =
    /// The hyperparameters and their likelihoods. It factorises each matrix, so keep the result.
    let makeUp (model: StableModel) : MakeUp = model.Inspect()

    /// The process of V∞, unless V is parametric.
    let tryCostToGo (parts: MakeUp) : Hyperparameters option = Option.ofObj parts.CostToGo

    /// The log marginal likelihood, unless σ_f is zero or there are over 10,000 pairs.
    let tryLogLikelihood (found: Hyperparameters) : float option = Option.ofNullable found.LogLikelihood

    /// l(x).
    let stageCost (at: State) (model: StableModel) : float = model.StageCostAt at

    /// ∇V(x).
    let gradient (at: State) (model: StableModel) : State = model.ValueGradient at
