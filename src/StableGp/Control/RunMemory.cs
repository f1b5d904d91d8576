using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>Where each part of a run begins in its buffer, and how long the rows are.</summary>
internal sealed record RunLayout
{
    public RunLayout(TrainingSet data, TimeScaling scaling, int joints)
    {
        (Dimension, PointLength, StepLength) = (data.Dimension, data.Dimension + 1, data.Space.FullDimension);
        (PositionLength, CarriedLength) = (data.Positions.Count, data.Signals.MemoryLength);
        (Window, Capacity) = (scaling.Window, scaling.Capacity);

        int end = RunMemory.HeadLength;
        int Take(int length) => (end += length) - length;
        (Setpoint, Robot, Carried, History) = (Take(PointLength), Take(Dimension), Take(CarriedLength), Take(Window));
        (Departure, Target, StepPoint) = (Take(PointLength), Take(PointLength), Take(StepLength));
        (Entry, Exit) = (Take(PositionLength), Take(PositionLength));
        Legs = Take(StableGp.Legs.Most(data) * (StepLength + 1));

        // The waypoints that have no control point yet lie after the ring of those that have.
        int slots = Capacity + RunMemory.Waypoints;
        (Points, StepPoints) = (Take(slots * PointLength), Take(slots * StepLength));
        Knots = Take(slots * RunMemory.LengthOf<Knot>());
        Parts = Take(Capacity * TimeScaling.PartsInPiece * RunMemory.LengthOf<Part>());
        JointCount = joints;
        Joints = Take(joints == 0 ? 0 : JointMemory.LengthFor(joints, Capacity * TimeScaling.PartsInPiece));
        Length = end;
    }

    public int Length { get; }

    public int Dimension { get; }

    public int PointLength { get; }

    public int StepLength { get; }

    public int PositionLength { get; }

    public int CarriedLength { get; }

    public int Window { get; }

    public int Capacity { get; }

    public int Setpoint { get; }

    public int Robot { get; }

    public int Carried { get; }

    public int History { get; }

    public int Departure { get; }

    public int Target { get; }

    public int StepPoint { get; }

    public int Entry { get; }

    public int Exit { get; }

    public int Legs { get; }

    public int Points { get; }

    public int StepPoints { get; }

    public int Knots { get; }

    public int Parts { get; }

    /// <summary>The number of the arm's joints; 0 without an arm.</summary>
    public int JointCount { get; }

    public int Joints { get; }
}

/// <summary>
/// A run in its caller's buffer. This is the one place that knows how the records and vectors are packed. The records
/// have no padding, so equal runs have equal buffers. Control points and parts are kept in rings.
/// </summary>
internal readonly ref struct RunMemory(RunLayout layout, Span<double> buffer)
{
    /// <summary>
    /// How many waypoints a run holds: the waypoint that is being placed, its lookahead and the waypoint before.
    /// </summary>
    public const int Waypoints = Spline.Lookahead + 2;

    private readonly Span<double> buffer = buffer[..layout.Length];

    public static int HeadLength => LengthOf<Head>();

    /// <summary>The <see cref="RunSpecification.Identity"/> with which the run began.</summary>
    public ref long Identity => ref Fixed.Identity;

    /// <summary>The multiple of the demonstrated speed. Only the caller changes it.</summary>
    public ref double SpeedScale => ref Fixed.SpeedScale;

    public ref Course Course => ref Fixed.Course;

    public ref Answer Answer => ref Fixed.Answer;

    public ref Tracking Tracking => ref Fixed.Tracking;

    public ref PathParameter PathParameter => ref Fixed.PathParameter;

    public ref MovingAverage MovingAverage => ref Fixed.MovingAverage;

    public ref Timed Timed => ref Fixed.Timed;

    public ref Planned Planned => ref Fixed.Planned;

    public ref Heading Heading => ref Fixed.Heading;

    public ref Detour Detour => ref Fixed.Detour;

    /// <summary>The setpoint, followed by its progress as all waypoints are.</summary>
    public Span<double> Setpoint => buffer.Slice(layout.Setpoint, layout.PointLength);

    /// <summary>The arm's part of the buffer. Only a run with an arm has one.</summary>
    public JointMemory Joints => new(layout.JointCount, buffer[layout.Joints..]);

    /// <summary>Whether the arm, if there is one, cannot follow the path as it is planned.</summary>
    public bool IsObstructed => layout.JointCount > 0 && Joints.Plan.Obstruction.Exists;

    public double SetpointProgress => buffer[layout.Setpoint + layout.Dimension];

    /// <summary>The step that the setpoint is heading for.</summary>
    public PlannedStep StepAhead => Knot(MovingAverage.Piece + 2).Step;

    /// <summary>The latest valid measurement, with the setpoint's signs and turns.</summary>
    public Span<double> Robot => buffer.Slice(layout.Robot, layout.Dimension);

    /// <summary>The memory of <see cref="CarriedSignals"/>.</summary>
    public Span<double> Carried => buffer.Slice(layout.Carried, layout.CarriedLength);

    /// <summary>The history of the <see cref="MovingAverage"/>.</summary>
    public Span<double> History => buffer.Slice(layout.History, layout.Window);

    /// <summary>The waypoint that the setpoint returns to: where it left its leg, or a key pose.</summary>
    public Span<double> Departure => buffer.Slice(layout.Departure, layout.PointLength);

    /// <summary>The waypoint that the route heads for.</summary>
    public Span<double> Target => buffer.Slice(layout.Target, layout.PointLength);

    /// <summary>The latest waypoint.</summary>
    public Span<double> Latest => Waypoint(Planned.Latest);

    /// <summary>The heading's step, in the model's coordinates.</summary>
    public Span<double> StepPoint => buffer.Slice(layout.StepPoint, layout.StepLength);

    /// <summary>
    /// The direction from a ball's centre in which the detour begins. It ends in the direction of the exit.
    /// </summary>
    public Span<double> Entry => buffer.Slice(layout.Entry, layout.PositionLength);

    public Span<double> Exit => buffer.Slice(layout.Exit, layout.PositionLength);

    /// <summary>
    /// The records at the head of the buffer. A tick reads them dozens of times, so their range is checked only once,
    /// with the buffer's length.
    /// </summary>
    private ref Head Fixed
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.As<double, Head>(ref MemoryMarshal.GetReference(buffer));
    }

    /// <summary>How many doubles a record takes.</summary>
    public static int LengthOf<T>()
        where T : unmanaged => (Unsafe.SizeOf<T>() + sizeof(double) - 1) / sizeof(double);

    /// <summary>The full state at which a leg ends, as the path is planned for it.</summary>
    public Span<double> EndOfLeg(int index) => buffer.Slice(LegOffset(index) + 1, layout.StepLength);

    /// <summary>The fingerprint of a leg, as the path is planned for it.</summary>
    public ref long FingerprintOfLeg(int index) => ref At<long>(LegOffset(index));

    /// <summary>A copy of the whole buffer.</summary>
    public double[] ToArray() => buffer.ToArray();

    /// <summary>A control point.</summary>
    public Span<double> Point(int index) => PointIn(Slot(index));

    public Span<double> StepPointOf(int index) => StepPointIn(Slot(index));

    public ref Knot Knot(int index) => ref KnotIn(Slot(index));

    public Span<double> Waypoint(int index) => PointIn(WaypointSlot(index));

    public Span<double> StepPointOfWaypoint(int index) => StepPointIn(WaypointSlot(index));

    public ref Knot KnotOfWaypoint(int index) => ref KnotIn(WaypointSlot(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Part Part(int index) =>
        ref At<Part>(layout.Parts + ((index & ((layout.Capacity * TimeScaling.PartsInPiece) - 1)) * LengthOf<Part>()));

    private int LegOffset(int index) => layout.Legs + (index * (layout.StepLength + 1));

    private int Slot(int index) => index & (layout.Capacity - 1);

    private int WaypointSlot(int index) => layout.Capacity + (index % Waypoints);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> PointIn(int slot) =>
        buffer.Slice(layout.Points + (slot * layout.PointLength), layout.PointLength);

    private Span<double> StepPointIn(int slot) =>
        buffer.Slice(layout.StepPoints + (slot * layout.StepLength), layout.StepLength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Knot KnotIn(int slot) => ref At<Knot>(layout.Knots + (slot * LengthOf<Knot>()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref T At<T>(int offset)
        where T : unmanaged => ref Unsafe.As<double, T>(ref buffer.Slice(offset, LengthOf<T>())[0]);

    [StructLayout(LayoutKind.Sequential)]
    private struct Head
    {
        public long Identity;
        public double SpeedScale;
        public Course Course;
        public Answer Answer;
        public Tracking Tracking;
        public PathParameter PathParameter;
        public MovingAverage MovingAverage;
        public Timed Timed;
        public Planned Planned;
        public Heading Heading;
        public Detour Detour;
    }
}
