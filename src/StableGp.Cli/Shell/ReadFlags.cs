using System.CommandLine;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The options that settle how a recording is read.</summary>
internal sealed class ReadFlags
{
    private readonly Option<string> columns =
        Flags.Text("--columns", "A,B", "The columns to use: names, patterns with *, or numbers from 1");
    private readonly Option<string> variable =
        Flags.Text("--variable", "NAME", "The array or sheet; a,b puts several side by side, and * matches many");
    private readonly Option<string> time = Flags.Text("--time-column", "NAME", "The time column, or none");
    private readonly Option<string> demo =
        Flags.Text("--demo-column", "NAME", "The column that tells the recorded runs apart, or none");
    private readonly Option<string> topic = Flags.Text("--topic", "NAME", "The topic of a ROS bag");
    private readonly Option<string> episodes =
        Flags.Text("--episodes", "0-9,12", "The episodes of a LeRobot or robomimic data set");
    private readonly Option<string> rows = Flags.Text("--rows", "LABEL", "The marker or frame, where rows take turns");
    private readonly Option<string> axes =
        Flags.Text("--axes", "ntd", "An array's axes in order: n demonstrations, t time, d coordinates");
    private readonly Option<string> rotation = Flags.Text(
        "--rotation", "FORM[:A,B,C]", "What three angles are: vector, rpy, none, or axes such as ZYX-deg; or matrix");
    private readonly Choice<DecimalMark> mark = DecimalMarks();

    private readonly Choice<SampleLayout> layout = new(
        "--samples-in", "Whether samples are rows or columns",
        ("detect", SampleLayout.Detect), ("rows", SampleLayout.Rows), ("columns", SampleLayout.Columns));

    private readonly Choice<DateOrder> dates = new(
        "--date-order", "Whether dates begin with the day or the month",
        ("detect", DateOrder.Detect), ("dmy", DateOrder.DayFirst), ("mdy", DateOrder.MonthFirst));

    private readonly Choice<TimeUnit> unit = new(
        "--time-unit", "What the times count",
        ("detect", TimeUnit.Detect), ("s", TimeUnit.Seconds), ("ms", TimeUnit.Milliseconds),
        ("us", TimeUnit.Microseconds), ("ns", TimeUnit.Nanoseconds), ("days", TimeUnit.Days),
        ("ticks", TimeUnit.Ticks));

    public static Choice<DecimalMark> DecimalMarks() => new(
        "--decimal", "The decimal mark of a text file",
        ("detect", DecimalMark.Detect), ("point", DecimalMark.Point), ("comma", DecimalMark.Comma));

    public static Choice<Leaps> LeapKinds() => new(
        "--leaps",
        "What an unclear leap is: lost or false samples, which a line replaces; a new demonstration; or motion",
        ("detect", Leaps.Detect), ("bridge", Leaps.Bridge), ("split", Leaps.Split), ("keep", Leaps.Keep),
        ("mend", Leaps.Mend));

    public void AddTo(Command command) =>
        Array.ForEach<Option>(
            [columns, variable, topic, episodes, rows, time, demo, layout, axes, rotation, mark, dates, unit],
            command.Add);

    public ReadOptions Of(ParseResult parsed) => Of(parsed, ReadOptions.Default);

    public ReadOptions Of(ParseResult parsed, ReadOptions start) => start.WithLogs()
        .If(parsed.GetValue(rows), (options, labels) => options.WithRows(labels))
        .If(parsed.GetValue(axes), (options, order) => options.WithAxes(order))
        .If(parsed.GetValue(rotation), (options, form) => options.WithRotation(form))
        .If(parsed.GetValue(topic), (options, name) => options.WithTopic(name))
        .If(parsed.GetValue(episodes), (options, list) => options.WithEpisodes(list))
        .If(parsed.GetValue(columns), (options, names) => options.WithColumns(names.Split(',')))
        .If(parsed.GetValue(variable), (options, name) => options.WithVariable(name))
        .If(parsed.GetValue(time), (options, name) => options.WithTimeColumn(name))
        .If(parsed.GetValue(demo), (options, name) => options.WithDemoColumn(name))
        .WithSamplesIn(layout.Of(parsed))
        .WithDecimalMark(mark.Of(parsed))
        .WithDateOrder(dates.Of(parsed))
        .WithTimeUnit(unit.Of(parsed));
}
