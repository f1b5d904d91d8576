namespace StableGp.Native;

/// <summary>The enum stablegp_code of stablegp.h.</summary>
internal enum Code
{
    Ok,
    BadCall,
    BadFile,
    BadValue,
    BadProcessor,
    Failed,
}

/// <summary>Ends a call with a code and a message.</summary>
internal sealed class RefusalException(Code code, string message) : Exception(message)
{
    public Code Code => code;
}
