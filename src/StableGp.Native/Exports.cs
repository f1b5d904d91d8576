using System.Runtime.InteropServices;
using System.Text.Unicode;
using StableGp.Cli;

namespace StableGp.Native;

/// <summary>What entry.c calls, once it has checked the pointers. Every exception ends here, as a code.</summary>
internal static unsafe class Exports
{
    [ThreadStatic]
    private static Exception? latest;

    // Each function has its own try block, since a shared one would need a delegate, which is allocated.
    [UnmanagedCallersOnly(EntryPoint = "managed_open")]
    public static Code Open(nint path, nint options, View** run)
    {
        try
        {
            Run opened = Run.Open(Marshal.PtrToStringUTF8(path)!, Marshal.PtrToStringUTF8(options)!);
            *run = opened.Shared.View;
            (*run)->Run = new(opened);
            return Code.Ok;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_start")]
    public static Code Start(View* run, double* measured, int count)
    {
        try
        {
            run->Run.Target.Start(Numbers(measured, count));
            return Code.Ok;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_tick")]
    public static Code Tick(View* run, double* measured, int count)
    {
        try
        {
            run->Run.Target.Tick(Numbers(measured, count));
            return Code.Ok;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_move_goal")]
    public static Code MoveGoal(View* run, double* goal, int count)
    {
        try
        {
            run->Run.Target.MoveGoal(Numbers(goal, count));
            return Code.Ok;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_move_key")]
    public static Code MoveKey(View* run, int key, double* place, int count, double degrees)
    {
        try
        {
            run->Run.Target.MoveKey(key, Numbers(place, count), degrees);
            return Code.Ok;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_set_speed_scale")]
    public static Code SetSpeedScale(View* run, double scale)
    {
        try
        {
            run->Run.Target.SetSpeedScale(scale);
            return Code.Ok;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_step")]
    public static Code Step(View* run, double* state, double* next, int count)
    {
        try
        {
            run->Run.Target.Step(Numbers(state, count), Numbers(next, count));
            return Code.Ok;
        }
        catch (Exception error)
        {
            return Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_reason")]
    public static byte* Reason(View* run)
    {
        try
        {
            return run->Run.Target.Shared.ShowReason(run->Run.Target.Reason());
        }
        catch (OutOfMemoryException)
        {
            return null;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_close")]
    public static void Close(View* run) => run->Run.Dispose();

    /// <summary>Writes the latest error as a C string, cut between two characters if it is too long.</summary>
    [UnmanagedCallersOnly(EntryPoint = "managed_explain")]
    public static void Explain(byte* message, int size)
    {
        Utf8.FromUtf16(latest?.Message, new Span<byte>(message, size - 1), out _, out int length);
        message[length] = 0;
    }

    [UnmanagedCallersOnly(EntryPoint = "managed_allocated")]
    public static long Allocated() => GC.GetAllocatedBytesForCurrentThread();

    private static Span<double> Numbers(double* first, int count) => count >= 0
        ? new(first, count)
        : throw new RefusalException(Code.BadCall, $"the count is {count}, which is negative");

    private static Code Report(Exception error) => (latest = error) switch
    {
        RefusalException refusal => refusal.Code,
        UsageException => Code.BadValue,
        _ => Code.Failed,
    };
}
