namespace StableGp.IO;

/// <summary>Options that may get past a refusal, as the tool takes them.</summary>
/// <param name="Settings">Each flag with its value.</param>
/// <param name="Assumption">What must be true for them to be right; empty if a trial shows that.</param>
internal sealed record OfferedFlags((string Flag, string Value)[] Settings, string Assumption);

/// <summary>The libraries' messages as the tool and the C library word them: with flags for options.</summary>
internal static class ToolWording
{
    public static string ForTool(this Problem problem) => problem.Line.ForTool();

    public static OfferedFlags[] OffersForTool(this Problem problem) =>
        [.. problem.CauseMessage.Offers.Select(offer => new OfferedFlags(
            [.. offer.Settings.Select(setting => (setting.Option.Flag, setting.Value))], offer.Assumption))];

    public static string[] NotesForTool(this Recording recording) => ForTool(recording.NoteMessages);

    public static string[] NotesForTool(this TrainingSet data) => ForTool(data.NoteMessages);

    public static string[] NotesForTool(this RunSpecification run) => ForTool(run.NoteMessages);

    public static string[] NotesForTool(this RecordingReport report) => ForTool(report.NoteMessages);

    public static string[] GuessesForTool(this RecordingReport report) => ForTool(report.GuessMessages);

    public static string ReasonForTool(this ChannelReport channel) => channel.ReasonMessage.ForTool();

    public static string FaultForTool(this RunEvidence runs) => runs.FaultMessage.ForTool();

    private static string[] ForTool(IEnumerable<Message> messages) => [.. messages.Select(line => line.ForTool())];

    public static ValueList<ValueList<KeyPose>> KeyPosesForTool(this TrainingSet data) => GripperKeys.Of(data);

    public static IEnumerable<string> KeyPoseNotesForTool(this TrainingSet data) =>
        KeyMessages.Notes(data).Select(note => note.ForTool());
}
