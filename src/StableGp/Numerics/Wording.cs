namespace StableGp;

internal static class Wording
{
    /// <summary>"1 pair", "2 pairs".</summary>
    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
