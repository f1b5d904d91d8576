namespace StableGp;

/// <summary>What data goes through before anything is computed from it.</summary>
public static class Screening
{
    /// <summary>
    /// The recording as preparation and fitting see it, with wraps undone, lost samples dropped and gaps bridged. They
    /// do this themselves, so it is only for looking. Carried columns come last, and the notes end with what was done.
    /// </summary>
    public static Outcome<Recording> Screen(this Recording recording, PrepareOptions options)
    {
        List<Message> notes = [.. Require.NotNull(recording).NoteMessages];
        if (Require.NotNull(options).IsSystem)
        {
            // A system's measurements are only checked, and never changed.
            return SystemPreparation.Runs(recording, options).Then<Recording>(_ => recording);
        }

        return Cleaning.Of(recording, options, notes).Then<Recording>(clean =>
        {
            Demonstration Whole(Demonstration demo, int n) => clean.Carried is [] ? demo : demo with
            {
                States = StateList.From(demo.States.Zip(clean.Carried[n], (x, more) => State.Own([.. x, .. more]))),
            };
            ValueList<string> columns = new(clean.Recording.Columns.Concat(clean.CarriedColumns));
            return new Recording(new(clean.Recording.Demonstrations.Select(Whole)), columns, notes);
        });
    }
}
