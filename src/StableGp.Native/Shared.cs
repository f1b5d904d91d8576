using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;
using StableGp.IO;

namespace StableGp.Native;

/// <summary>The struct stablegp of stablegp.h, field for field.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct View
{
    public GCHandle<Run> Run;
    public int Dimension, CarriedCount, OrientationCount, HasProgress;
    public nint* Columns;
    public int* Orientations;
    public double* FirstStart, Goal;
    public double TimeStep, Rate;
    public double* Setpoint, Velocity, Carried;
    public double Progress;
    public ControlStatus Status;
    public byte* Notes;
    public double SpeedScale;
    public int Late, JointCount;
    public nint* JointNames;
    public double* Joints, JointVelocities;
}

/// <summary>The memory that C reads. It is pinned, and lives as long as this object.</summary>
internal sealed unsafe class Shared
{
    private const int LongestReason = 1024;

    private readonly List<Array> arrays = [];
    private readonly int dimension;
    private readonly double* output, ends;
    private readonly byte* reason;

    public Shared(RunSpecification run)
    {
        TrainingSet data = run.Model.Data;
        (int joints, int beforeJoints) = (run.JointColumns.Count, (2 * data.Dimension) + 1 + data.CarriedColumns.Count);
        (dimension, OutputLength) = (data.Dimension, beforeJoints + (2 * joints));
        output = Pin(new double[OutputLength]);
        ends = Pin(new double[2 * dimension]);
        reason = Pin(new byte[LongestReason]);
        IEnumerable<string> notes = run.Rate is null ? [] : run.NotesForTool();
        string lines = string.Concat(notes.Select(note => note + '\n'));
        View = Pin([new View
        {
            Dimension = dimension,
            CarriedCount = data.CarriedColumns.Count,
            OrientationCount = data.Orientations.Count,
            HasProgress = data.HasProgress ? 1 : 0,
            Columns = PinNames(data.Columns.Concat(data.CarriedColumns)),
            Orientations = Pin([.. data.Orientations.SelectMany(axes => axes)]),
            FirstStart = ends,
            Goal = ends + dimension,
            TimeStep = data.TimeStep,
            Rate = run.Rate ?? 0,
            Setpoint = output,
            Velocity = output + dimension,
            Carried = output + (2 * dimension) + 1,
            Notes = Pin(Encoding.UTF8.GetBytes(lines + '\0')),
            SpeedScale = run.SpeedScale,
            JointCount = joints,
            JointNames = PinNames(run.JointColumns),
            Joints = output + beforeJoints,
            JointVelocities = output + beforeJoints + joints,
        }]);
    }

    public View* View { get; }

    /// <summary>The length of a tick's output, as in <see cref="Controller.OutputLength"/>.</summary>
    public int OutputLength { get; }

    /// <summary>Writes the first start and the goal.</summary>
    public void ShowEnds(State firstStart, State goal)
    {
        double[] both = [.. firstStart, .. goal];
        both.CopyTo(new Span<double>(ends, 2 * dimension));
    }

    /// <summary>Writes the output of a tick.</summary>
    public void Show(ReadOnlySpan<double> answer, ControlStatus status)
    {
        answer.CopyTo(new(output, OutputLength));
        (View->Progress, View->Status) = (answer[2 * dimension], status);
    }

    /// <summary>Writes a reason as a C string, and returns its address.</summary>
    public byte* ShowReason(string text)
    {
        Utf8.FromUtf16(text, new Span<byte>(reason, LongestReason - 1), out _, out int length);
        reason[length] = 0;
        return reason;
    }

    public void ShowSpeedScale(double scale) => View->SpeedScale = scale;

    /// <summary>Writes whether the latest move came too late for the present run.</summary>
    public void ShowLate(bool isLate) => View->Late = isLate ? 1 : 0;

    /// <summary>
    /// Shows a run that had ended as moving again, so that a loop that tests the status goes on ticking.
    /// </summary>
    public void ShowMovingAgain()
    {
        if (View->Status is ControlStatus.Done or ControlStatus.Blocked)
        {
            View->Status = ControlStatus.Moving;
        }
    }

    private nint* PinNames(IEnumerable<string> names) =>
        Pin([.. names.Select(name => (nint)Pin(Encoding.UTF8.GetBytes(name + '\0')))]);

    private T* Pin<T>(T[] values)
        where T : unmanaged
    {
        T[] pinned = GC.AllocateArray<T>(values.Length, pinned: true);
        values.CopyTo(pinned, 0);
        arrays.Add(pinned);
        return (T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(pinned));
    }
}
