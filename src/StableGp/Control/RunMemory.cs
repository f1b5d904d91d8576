using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>Where each part of a run begins in its buffer, and how long the rows are.</summary>
internal sealed record RunLayout
{
    public RunLayout(TrainingSet data, Tempo tempo)
    {
        (Dimension, PointLength, StepLength) = (data.Dimension, data.Dimension + 1, data.Space.FullDimension);
        (PositionLength, CarriedLength) = (data.Positions.Count, data.Signals.MemoryLength);
        (Window, Capacity) = (tempo.Window, tempo.Capacity);

        int end = RunMemory.HeadLength;
        int Take(int length) => (end += length) - length;
        (Setpoint, Robot, Carried, History) = (Take(PointLength), Take(Dimension), Take(CarriedLength), Take(Window));
        (Departure, Target, StepPoint) = (Take(PointLength), Take(PointLength), Take(StepLength));
        (Entry, Exit) = (Take(PositionLength), Take(PositionLength));

        // The waypoints that have no control point yet lie after the ring of those that have.
        int slots = Capacity + RunMemory.Waypoints;
        (Points, StepPoints) = (Take(slots * PointLength), Take(slots * StepLength));
        Knots = Take(slots * RunMemory.LengthOf<Knot>());
        Parts = Take(Capacity * Tempo.PartsInPiece * RunMemory.LengthOf<Part>());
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

    public int Points { get; }

    public int StepPoints { get; }

    public int Knots { get; }

    public int Parts { get; }
}

/// <summary>
/// A run in its caller's buffer. This is the one place that knows how the records and vectors are packed. The records
/// have no padding, so equal runs have equal buffers. Control points and parts are kept in rings.
/// </summary>
internal readonly ref struct RunMemory(RunLayout layout, Span<double> buffer)
{
    /// <summary>The waypoints that it holds: the one that is being placed, its lookahead and the one before.</summary>
    public const int Waypoints = Spline.Lookahead + 2;

    private readonly Span<double> buffer = buffer;

    public static int HeadLength => LengthOf<Head>();

    public ref Mission Mission => ref At<Head>(0).Mission;

    public ref Tracking Tracking => ref At<Head>(0).Tracking;

    public ref Slider Slider => ref At<Head>(0).Slider;

    public ref Trailer Trailer => ref At<Head>(0).Trailer;

    public ref Timed Timed => ref At<Head>(0).Timed;

    public ref Planned Planned => ref At<Head>(0).Planned;

    public ref Heading Heading => ref At<Head>(0).Heading;

    public ref Detour Detour => ref At<Head>(0).Detour;

    /// <summary>With its progress, as are all waypoints.</summary>
    public Span<double> Setpoint => buffer.Slice(layout.Setpoint, layout.PointLength);

    /// <summary>The latest valid measurement, with the setpoint's signs and turns.</summary>
    public Span<double> Robot => buffer.Slice(layout.Robot, layout.Dimension);

    /// <summary>The memory of <see cref="CarriedSignals"/>.</summary>
    public Span<double> Carried => buffer.Slice(layout.Carried, layout.CarriedLength);

    /// <summary>That of the <see cref="Trailer"/>.</summary>
    public Span<double> History => buffer.Slice(layout.History, layout.Window);

    /// <summary>The waypoint at which the setpoint left its path for a push.</summary>
    public Span<double> Departure => buffer.Slice(layout.Departure, layout.PointLength);

    /// <summary>The waypoint that the route heads for.</summary>
    public Span<double> Target => buffer.Slice(layout.Target, layout.PointLength);

    /// <summary>The latest waypoint.</summary>
    public Span<double> Latest => Waypoint(Planned.Latest);

    /// <summary>The heading's step, in the model's coordinates.</summary>
    public Span<double> StepPoint => buffer.Slice(layout.StepPoint, layout.StepLength);

    /// <summary>The directions from its ball's centre between which the detour leads.</summary>
    public Span<double> Entry => buffer.Slice(layout.Entry, layout.PositionLength);

    public Span<double> Exit => buffer.Slice(layout.Exit, layout.PositionLength);

    /// <summary>The doubles that a record takes.</summary>
    public static int LengthOf<T>()
        where T : unmanaged => (Unsafe.SizeOf<T>() + sizeof(double) - 1) / sizeof(double);

    /// <summary>A control point.</summary>
    public Span<double> Point(int index) => PointIn(Slot(index));

    public Span<double> StepPointOf(int index) => StepPointIn(Slot(index));

    public ref Knot Knot(int index) => ref KnotIn(Slot(index));

    public Span<double> Waypoint(int index) => PointIn(WaypointSlot(index));

    public Span<double> StepPointOfWaypoint(int index) => StepPointIn(WaypointSlot(index));

    public ref Knot KnotOfWaypoint(int index) => ref KnotIn(WaypointSlot(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Part Part(int index) =>
        ref At<Part>(layout.Parts + ((index & ((layout.Capacity * Tempo.PartsInPiece) - 1)) * LengthOf<Part>()));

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
        public Mission Mission;
        public Tracking Tracking;
        public Slider Slider;
        public Trailer Trailer;
        public Timed Timed;
        public Planned Planned;
        public Heading Heading;
        public Detour Detour;
    }
}
