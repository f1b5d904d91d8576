namespace StableGp.IO;

/// <summary>How the samples of a matrix or table lie.</summary>
public enum SampleLayout
{
    /// <summary>Decide from the shape.</summary>
    Detect,

    /// <summary>Each row is a sample.</summary>
    Rows,

    /// <summary>Each column is a sample.</summary>
    Columns,
}

/// <summary>What separates a number's whole part from its fraction in a text file.</summary>
public enum DecimalMark
{
    /// <summary>Decide from the numbers.</summary>
    Detect,

    /// <summary>1,234.5.</summary>
    Point,

    /// <summary>1.234,5.</summary>
    Comma,
}

/// <summary>How to read a date such as 01/02/2024.</summary>
public enum DateOrder
{
    /// <summary>Decide from the dates.</summary>
    Detect,

    /// <summary>1 February.</summary>
    DayFirst,

    /// <summary>2 January.</summary>
    MonthFirst,
}

/// <summary>The unit of times that are written as plain numbers.</summary>
public enum TimeUnit
{
    /// <summary>Decide from the column's name and the size of its values; failing that, seconds.</summary>
    Detect,

    /// <summary>s.</summary>
    Seconds,

    /// <summary>ms.</summary>
    Milliseconds,

    /// <summary>µs.</summary>
    Microseconds,

    /// <summary>ns.</summary>
    Nanoseconds,

    /// <summary>Days, as a spreadsheet counts its dates.</summary>
    Days,

    /// <summary>.NET's ticks of 100 ns.</summary>
    Ticks,
}

/// <summary>Settles what a file of recordings leaves open. Most files need only <see cref="Default"/>.</summary>
public sealed record ReadOptions
{
    private ReadOptions()
    {
    }

    /// <summary>
    /// Decides everything from the file. An orientation and a gripper are no columns of the recording, but the task
    /// preset gets them all the same.
    /// </summary>
    public static ReadOptions Default { get; } = new();

    /// <summary>Makes an orientation, as a quaternion, and a gripper columns of the recording.</summary>
    public static ReadOptions Task { get; } = new() { KeepsPose = true };

    /// <summary>
    /// For the system preset: every measured column is state, velocities too, and a missing cell stays NaN.
    /// </summary>
    public static ReadOptions System { get; } = Default.For(PrepareOptions.System);

    /// <summary>The state columns in order, as names or numbers from 1; empty to detect them.</summary>
    public ValueList<string> Columns { get; private init; } = new([]);

    /// <summary>The variable of a MAT or .npz file, such as <c>demos</c> or <c>log.pos</c>; empty to detect.</summary>
    public string Variable { get; private init; } = "";

    /// <summary>The time column: a name, a number from 1, or <c>none</c>; empty to detect.</summary>
    public string TimeColumn { get; private init; } = "";

    /// <summary>The column that tells the demonstrations apart; empty to detect it.</summary>
    public string DemoColumn { get; private init; } = "";

    /// <summary>Whether samples are rows or columns.</summary>
    public SampleLayout SamplesIn { get; private init; }

    /// <summary>The decimal mark of a text file.</summary>
    public DecimalMark DecimalMark { get; private init; }

    /// <summary>The order of day and month in a text file's dates.</summary>
    public DateOrder DateOrder { get; private init; }

    /// <summary>The unit of a time column or time vector.</summary>
    public TimeUnit TimeUnit { get; private init; }

    /// <summary>Whether an orientation and a gripper are kept, as in <see cref="Task"/>.</summary>
    public bool KeepsPose { get; private init; }

    /// <summary>The columns that are kept beside the state.</summary>
    public ValueList<string> Kept { get; private init; } = new([]);

    /// <summary>The topic of a ROS bag; empty to detect it.</summary>
    public string Topic { get; private init; } = "";

    /// <summary>The episodes of a data set; empty for all.</summary>
    public string Episodes { get; private init; } = "";

    /// <summary>The labels of the rows to read; empty to detect them.</summary>
    public string Rows { get; private init; } = "";

    /// <summary>What an array's axes are; empty to detect that.</summary>
    public string Axes { get; private init; } = "";

    /// <summary>What three angles are; empty to detect that.</summary>
    public string Rotation { get; private init; } = "";

    /// <summary>Whether the formats of StableGp.IO.Logs are read too.</summary>
    public bool ReadsLogs => Logs is not null;

    /// <summary>Is shown each file when it has been read or refused.</summary>
    internal Action<Source>? Observer { get; init; }

    internal LogDecoder? Logs { get; init; }

    /// <summary>Whether the recording may yet be prepared as a task, and must then bring what was left out.</summary>
    internal bool MayServeTask => !KeepsPose && !KnowsPreparation;

    /// <summary>The words by which the options for preparation name carried columns, and the gripper.</summary>
    internal ValueList<string> Carried { get; private init; } = new([]);

    internal ValueList<string> Gripper { get; private init; } = new([]);

    /// <summary>Whether it reads as <see cref="System"/> does.</summary>
    internal bool IsForSystem { get; private init; }

    private bool KnowsPreparation { get; init; }

    /// <summary>
    /// Reads just what these options prepare, as the tool does. That includes columns which they name and which would
    /// be left out otherwise, such as a force to carry.
    /// </summary>
    public ReadOptions For(PrepareOptions preparation)
    {
        ArgumentNullException.ThrowIfNull(preparation);
        IEnumerable<string> angles = preparation.Angles.Select(word => ColumnChoice.WithPeriod(word).Name);
        return this with
        {
            KnowsPreparation = true,
            IsForSystem = IsForSystem || preparation.IsSystem,
            KeepsPose = KeepsPose || preparation.HasProgress,
            Kept = new(Kept.Union(
                [.. preparation.Orientation, .. angles, .. preparation.Carried, .. preparation.Gripper])),
            Carried = preparation.Carried,
            Gripper = preparation.Gripper,
        };
    }

    /// <summary>Keeps these columns beside the state, such as a force: names, patterns or numbers.</summary>
    public ReadOptions WithKept(IEnumerable<string> columns) => this with { Kept = new(columns.Select(c => c.Trim())) };

    /// <summary>Reads the rows with these labels: <c>hand</c>, <c>left,right</c> or <c>marker=3</c>.</summary>
    public ReadOptions WithRows(string labels) => this with { Rows = Require.NotNull(labels).Trim() };

    /// <summary>Says what an array's axes are: <c>ntd</c> for demonstrations, time and coordinates.</summary>
    public ReadOptions WithAxes(string order) => this with { Axes = Require.NotNull(order).Trim().ToLowerInvariant() };

    /// <summary>Says what three angles are: <c>vector</c>, <c>rpy</c>, <c>ZYX-deg</c> or <c>xyz:a,b,c</c>.</summary>
    public ReadOptions WithRotation(string form) => this with { Rotation = Require.NotNull(form).Trim() };

    /// <summary>Reads this topic of a ROS bag.</summary>
    public ReadOptions WithTopic(string topic) => this with { Topic = Require.NotNull(topic).Trim() };

    /// <summary>Reads these episodes of a LeRobot data set, such as <c>0-9,12</c>.</summary>
    public ReadOptions WithEpisodes(string episodes) => this with { Episodes = Require.NotNull(episodes).Trim() };

    /// <summary>Takes exactly these columns as the state: names, patterns with <c>*</c>, or numbers from 1.</summary>
    public ReadOptions WithColumns(IEnumerable<string> columns) =>
        this with { Columns = new(columns.Select(column => column.Trim())) };

    /// <summary>Reads this variable, or several side by side: <c>log.pos</c>, <c>demo*/pos</c>, <c>a,b</c>.</summary>
    public ReadOptions WithVariable(string variable) => this with { Variable = Require.NotNull(variable).Trim() };

    /// <summary>Takes times from this column, or <c>none</c>; or from two, as in <c>sec,nanosec</c>.</summary>
    public ReadOptions WithTimeColumn(string column) => this with { TimeColumn = Require.NotNull(column).Trim() };

    /// <summary>Tells demonstrations apart by this column: a name, a number from 1, or <c>none</c>.</summary>
    public ReadOptions WithDemoColumn(string column) => this with { DemoColumn = Require.NotNull(column).Trim() };

    /// <summary>Says whether samples are rows or columns.</summary>
    public ReadOptions WithSamplesIn(SampleLayout layout) => this with { SamplesIn = Require.Defined(layout) };

    /// <summary>Says which decimal mark the numbers have.</summary>
    public ReadOptions WithDecimalMark(DecimalMark mark) => this with { DecimalMark = Require.Defined(mark) };

    /// <summary>Says whether dates begin with the day or the month.</summary>
    public ReadOptions WithDateOrder(DateOrder order) => this with { DateOrder = Require.Defined(order) };

    /// <summary>Says what the times count.</summary>
    public ReadOptions WithTimeUnit(TimeUnit unit) => this with { TimeUnit = Require.Defined(unit) };
}
