using System.CommandLine;

namespace StableGp.Cli;

/// <summary>The options that put a learned motion in a new place.</summary>
internal sealed class PlacementFlags
{
    private readonly Option<string> goal = Flags.Text("--goal", "X,Y", "Move the motion so that it ends here");

    private readonly Option<bool> keepShape = new("--keep-shape")
    {
        Description = "Bend the motion to begin at the start and end at the goal; for a task model",
    };

    private readonly Option<string[]> via = Flags.Repeated(
        "--via", "X,Y[@PROGRESS]", "Pass through this point, by default where the run comes nearest; may be repeated");

    private readonly Option<string[]> key = Flags.Repeated(
        "--key", "K=X,Y[:DEGREES]",
        "Move a grasp, as in grasp=0.5,0.1,0.02, and turn it; K may also be release, grasp2, end or a number; "
        + "may be repeated");

    private readonly Option<string[]> avoid =
        Flags.Repeated("--avoid", "X,Y:RADIUS", "Keep out of this ball; may be repeated");

    public void AddTo(Command command) => Array.ForEach<Option>([key, goal, keepShape, via, avoid], command.Add);

    /// <summary>Adds only the options that can change during a run: the key poses and the goal.</summary>
    public void AddMovesTo(Command command) => Array.ForEach<Option>([key, goal], command.Add);

    /// <summary>The placement that the options give. The run's specification checks it against the model.</summary>
    public Placement Of(ParseResult parsed, StableModel model)
    {
        State? end = model.Data.HasProgress ? parsed.State(goal) : parsed.State(goal, model.Data.Dimension);
        Placement placement = Placement.Default.If(end, (place, state) => place.WithGoal(state));
        placement = parsed.GetValue(keepShape) ? placement.WithKeptShape() : placement;
        placement = (parsed.GetValue(via) ?? []).Aggregate(placement, WithVia);
        placement = (parsed.GetValue(key) ?? []).Aggregate(placement, WithKeyPose);
        return (parsed.GetValue(avoid) ?? []).Aggregate(placement, WithObstacle);
    }

    private Placement WithVia(Placement placement, string text) => text.Split('@') switch
    {
        [var point] => placement.WithViaPoint(Flags.State(via, point)),
        [var point, var at] when Flags.Number(at) is > 0 and < 1 and double progress =>
            placement.WithViaPoint(Flags.State(via, point), progress),
        _ => throw Flags.Complaint(via, "a point, with @ and a progress above 0 and below 1 if you like", text),
    };

    private Placement WithKeyPose(Placement placement, string text)
    {
        const string Expected = "grasp, release, end or a number, then = and its place, with : and degrees if you like";
        string[] sides = text.Split('='), parts = sides[^1].Split(':');
        double? degrees = parts.Length == 2 ? Flags.Number(parts[1]) : 0;
        int? named = KeyPose.KeyOf(sides[0].Trim());
        if (sides.Length != 2 || parts.Length > 2 || degrees is null || named is not int number)
        {
            throw Flags.Complaint(key, Expected, text);
        }

        return placement.KeyPlaces.Any(place => place.Key == number)
            ? throw Flags.Complaint(key, "each key pose only once", text)
            : placement.WithKeyPose(number, Flags.State(key, parts[0]), degrees.Value);
    }

    private Placement WithObstacle(Placement placement, string text) =>
        text.Split(':') is [var centre, var size] && Flags.Number(size) is > 0 and double radius
            ? placement.WithObstacle(Flags.State(avoid, centre), radius)
            : throw Flags.Complaint(avoid, "a centre, a colon and a radius above 0", text);
}
