namespace StableGp.FSharp

open System.Runtime.CompilerServices
open StableGp
open StableGp.IO

/// What a file leaves open.
[<RequireQualifiedAccess>]
module ReadOptions =
    /// Decides everything from the file.
    let defaults: ReadOptions = ReadOptions.Default

    /// Also keeps an orientation and a gripper: for the task preset.
    let task: ReadOptions = ReadOptions.Task

    /// Keeps every measured column, and a missing cell as NaN: for the system preset.
    let system: ReadOptions = ReadOptions.System

    /// Reads just what these options prepare, as the tool does, with any columns that they name.
    let forPreparation (preparation: PrepareOptions) (options: ReadOptions) : ReadOptions = options.For preparation

    /// Also reads robot logs. Add the package StableGp.IO.Logs to your project for it.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    let withLogs (options: ReadOptions) : ReadOptions = options.WithLogs()

    /// Takes these state columns: names, or numbers from 1.
    let withColumns (columns: string seq) (options: ReadOptions) : ReadOptions = options.WithColumns columns

    /// Reads this variable of a MAT or .npz file.
    let withVariable (variable: string) (options: ReadOptions) : ReadOptions = options.WithVariable variable

    /// Takes times from this column.
    let withTimeColumn (column: string) (options: ReadOptions) : ReadOptions = options.WithTimeColumn column

    /// Tells demonstrations apart by this column.
    let withDemoColumn (column: string) (options: ReadOptions) : ReadOptions = options.WithDemoColumn column

    /// Says whether samples are rows or columns.
    let withSamplesIn (layout: SampleLayout) (options: ReadOptions) : ReadOptions = options.WithSamplesIn layout

    /// Says which decimal mark the numbers have.
    let withDecimalMark (mark: DecimalMark) (options: ReadOptions) : ReadOptions = options.WithDecimalMark mark

    /// Says whether dates begin with the day or the month.
    let withDateOrder (order: DateOrder) (options: ReadOptions) : ReadOptions = options.WithDateOrder order

    /// Says what the times count.
    let withTimeUnit (timeUnit: TimeUnit) (options: ReadOptions) : ReadOptions = options.WithTimeUnit timeUnit

    /// Keeps these columns beside the state, such as a force.
    let withKept (columns: string seq) (options: ReadOptions) : ReadOptions = options.WithKept columns

    /// Reads the rows with these labels, such as `left,right` or `marker=3`.
    let withRows (labels: string) (options: ReadOptions) : ReadOptions = options.WithRows labels

    /// Says what an array's axes are: `ntd` for demonstrations, time and coordinates.
    let withAxes (order: string) (options: ReadOptions) : ReadOptions = options.WithAxes order

    /// Says what three angles are, such as `vector` or `rpy`.
    let withRotation (form: string) (options: ReadOptions) : ReadOptions = options.WithRotation form

    /// Reads this topic of a ROS bag.
    let withTopic (topic: string) (options: ReadOptions) : ReadOptions = options.WithTopic topic

    /// Reads these episodes of a data set, such as `0-9,12`.
    let withEpisodes (episodes: string) (options: ReadOptions) : ReadOptions = options.WithEpisodes episodes

/// How a recording becomes a training set.
[<RequireQualifiedAccess>]
module PrepareOptions =
    /// About 50 steps a demonstration, bridged to the mean of the ends.
    let defaults: PrepareOptions = PrepareOptions.Default

    /// Adds progress, keeps pauses, finds orientations and grippers, and thins as the shape needs.
    let task: PrepareOptions = PrepareOptions.Task

    /// Takes the recording as measurements of a system, and estimates its states, its noise and its equilibrium.
    let system: PrepareOptions = PrepareOptions.System

    /// For a system: 2 if the columns are positions whose rates were not measured.
    let withOrder (order: int) (options: PrepareOptions) : PrepareOptions = options.WithOrder order

    /// Keeps every n-th sample and the last.
    let withStride (stride: int) (options: PrepareOptions) : PrepareOptions = options.WithStride stride

    /// Sets the goal.
    let withGoal (goal: State) (options: PrepareOptions) : PrepareOptions = options.WithGoal goal

    /// Sets the seconds between recorded samples.
    let withSampleInterval (seconds: float) (options: PrepareOptions) : PrepareOptions =
        options.WithSampleInterval seconds

    /// Sets what happens to a demonstration that ends beside the goal.
    let withAlignment (alignment: Alignment) (options: PrepareOptions) : PrepareOptions =
        options.WithAlignment alignment

    /// Sets how distances weigh the axes.
    let withScaling (scaling: Scaling) (options: PrepareOptions) : PrepareOptions = options.WithScaling scaling

    /// Says what a leap in a path is, where the data does not tell.
    let withLeaps (leaps: Leaps) (options: PrepareOptions) : PrepareOptions = options.WithLeaps leaps

    /// Refuses any guess from the numbers, and names the option that settles it.
    let withStrict (options: PrepareOptions) : PrepareOptions = options.WithStrict()

    /// Names four columns for each unit quaternion.
    let withOrientation (columns: string seq) (options: PrepareOptions) : PrepareOptions =
        options.WithOrientation columns

    /// Names the columns that repeat after a full turn.
    let withAngles (columns: string seq) (options: PrepareOptions) : PrepareOptions = options.WithAngles columns

    /// Sets the unit of those columns.
    let withAngleUnit (angleUnit: AngleUnit) (options: PrepareOptions) : PrepareOptions =
        options.WithAngleUnit angleUnit

    /// Names the gripper's columns, and the end of their range at which it is closed.
    let withGripper (columns: string seq) (closedEnd: ClosedEnd) (options: PrepareOptions) : PrepareOptions =
        options.WithGripper(columns, closedEnd)

    /// Names columns that are replayed by progress and never fed back.
    let withCarried (columns: string seq) (options: PrepareOptions) : PrepareOptions = options.WithCarried columns

    /// Sets the distance that weighs as much as a turn of one radian.
    let withTurnWeight (distance: float) (options: PrepareOptions) : PrepareOptions = options.WithTurnWeight distance

/// The choices that make a model.
[<RequireQualifiedAccess>]
module FitOptions =
    /// The guided preset.
    let defaults: FitOptions = FitOptions.Default

    /// Exact on the demonstrations, and follows them from beside them.
    let guided: FitOptions = FitOptions.Guided

    /// The same with a progress coordinate, for motions that loop, pause, turn the hand or work a gripper.
    let task: FitOptions = FitOptions.Task

    /// The paper's settings.
    let paper: FitOptions = FitOptions.Paper

    /// For measurements of a system: it predicts runs that were never recorded.
    let system: FitOptions = FitOptions.System

    /// Changes how a recording is prepared, as in `preparing (PrepareOptions.withStride 5)`.
    let preparing (change: PrepareOptions -> PrepareOptions) (options: FitOptions) : FitOptions =
        options.WithPreparation(change options.Preparation)

    /// Smooths instead of interpolating.
    let withNoise (noise: Noise) (options: FitOptions) : FitOptions = options.WithNoise noise

    /// Sets whether μ's likeliest length scales may be shortened to keep whole runs on the data.
    let withLengthScaleChoice (choice: LengthScaleChoice) (options: FitOptions) : FitOptions =
        options.WithLengthScaleChoice choice

    /// Sets the prior mean of μ.
    let withPriorMean (prior: PriorMean) (options: FitOptions) : FitOptions = options.WithPriorMean prior

    /// Sets the kernel of μ.
    let withDynamicsKernel (kernel: Kernel) (lengthScales: LengthScales) (options: FitOptions) : FitOptions =
        options.WithDynamicsKernel(kernel, lengthScales)

    /// Sets the kind of V. A parametric one also sets the margin to the logarithmic 0.01.
    let withLyapunov (family: LyapunovFamily) (options: FitOptions) : FitOptions = options.WithLyapunov family

    /// Sets the kernel of the nonparametric V.
    let withLyapunovKernel (kernel: Kernel) (lengthScales: LengthScales) (options: FitOptions) : FitOptions =
        options.WithLyapunovKernel(kernel, lengthScales)

    /// Sets the stage cost of the nonparametric V.
    let withStageCost (cost: StageCost) (options: FitOptions) : FitOptions = options.WithStageCost cost

    /// Sets the weight of the distance from the demonstrations in V; zero leaves it out.
    let withDistanceWeight (weight: float) (options: FitOptions) : FitOptions = options.WithDistanceWeight weight

    /// Sets the least fall of V in a step.
    let withMargin (margin: Margin) (options: FitOptions) : FitOptions = options.WithMargin margin

/// When a run stops, and how fast it may go.
[<RequireQualifiedAccess>]
module RunOptions =
    /// Stops within 1e-6 diagonals of the goal or after 100,000 steps.
    let defaults: RunOptions = RunOptions.Default

    /// Stops at this distance from the goal.
    let withStopRadius (radius: float) (options: RunOptions) : RunOptions = options.WithStopRadius radius

    /// Stops after this many steps.
    let withMaxSteps (steps: int) (options: RunOptions) : RunOptions = options.WithMaxSteps steps

    /// Gives more time to any step that would exceed this speed.
    let withMaxSpeed (unitsPerSecond: float) (options: RunOptions) : RunOptions = options.WithMaxSpeed unitsPerSecond

    /// Adds seeded Gaussian noise of this standard deviation after each step.
    let withDisturbance (deviation: float) (seed: int) (options: RunOptions) : RunOptions =
        options.WithDisturbance(deviation, seed)

/// Which states and runs the sampled laws try.
[<RequireQualifiedAccess>]
module VerifyOptions =
    /// 10,000 samples, and 300 runs for each law about runs, with seed 1.
    let defaults: VerifyOptions = VerifyOptions.Default

    /// Sets the number of states.
    let withSamples (samples: int) (options: VerifyOptions) : VerifyOptions = options.WithSamples samples

    /// Sets the number of runs. Half have random starts.
    let withRuns (runs: int) (options: VerifyOptions) : VerifyOptions = options.WithRuns runs

    /// Tries exactly these states or starts.
    let withStates (states: State seq) (options: VerifyOptions) : VerifyOptions = options.WithStates states

    /// Sets the seed.
    let withSeed (seed: int) (options: VerifyOptions) : VerifyOptions = options.WithSeed seed
