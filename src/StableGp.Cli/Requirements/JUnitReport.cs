using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace StableGp.Cli;

/// <summary>One law or requirement, as a test.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Details">What it claims and what was found.</param>
internal sealed record JUnitCase(string Name, string Details)
{
    /// <summary>The first line of the failure; null if the test did not fail.</summary>
    public string? Failure { get; init; }

    /// <summary>Why the test shows nothing; null if it was not skipped.</summary>
    public string? Skipped { get; init; }
}

/// <summary>Writes the XML that CI servers show as test results.</summary>
internal static class JUnitReport
{
    public static void Write(string path, params (string Name, JUnitCase[] Cases)[] suites)
    {
        XElement all = new(
            "testsuites",
            Counts("stablegp verify", [.. suites.SelectMany(suite => suite.Cases)]),
            from suite in suites
            where suite.Cases.Length > 0
            select new XElement(
                "testsuite", Counts(suite.Name, suite.Cases), suite.Cases.Select(one => Element(suite.Name, one))));
        Output.Write(path, stream =>
        {
            XmlWriterSettings settings =
                new() { Encoding = new UTF8Encoding(false), Indent = true, NewLineChars = "\n" };
            using (var writer = XmlWriter.Create(stream, settings))
            {
                all.Save(writer);
            }

            stream.WriteByte((byte)'\n');
        });
    }

    private static XAttribute[] Counts(string name, JUnitCase[] cases) =>
    [
        new("name", name),
        new("tests", cases.Length),
        new("failures", cases.Count(one => one.Failure is not null)),
        new("errors", 0),
        new("skipped", cases.Count(one => one.Skipped is not null)),
    ];

    private static XElement Element(string suite, JUnitCase one) => new(
        "testcase",
        new XAttribute("name", Legal(one.Name)),
        new XAttribute("classname", suite),
        one.Failure is { } failure ? new XElement("failure", Message(failure), Legal(one.Details))
        : one.Skipped is { } reason ? new XElement("skipped", Message(reason))
        : new XElement("system-out", Legal(one.Details)));

    private static XAttribute Message(string text) => new("message", Legal(text));

    /// <summary>XML has no way to write most control characters, so each becomes the replacement character.</summary>
    private static string Legal(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? Rune.ReplacementChar : rune));
}
