using OxyPlot;
using OxyPlot.Series;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>The arm of a run as a stick figure, at the start and at each key pose, with the path of its hand.</summary>
internal static class ArmPanel
{
    public static IEnumerable<LineSeries> Key(Scene scene) => Postures(scene).Select(posture => posture.Style);

    public static IEnumerable<Panel> All(Scene scene) => scene.Specification.Arm is null ? [] : [Of(scene)];

    private static Panel Of(Scene scene)
    {
        DataPoint At(State state) => PosePanel.Project(State.From(scene.Data.Positions.Select(axis => state[axis])));
        DataPoint[] path = [.. scene.FirstRun.Select(dot => At(dot.State))];
        (LineSeries Style, DataPoint[] Points)[] figures = [.. Postures(scene).Select(posture =>
            (posture.Style, scene.Specification.StickFigure(posture.Joints).Select(PosePanel.Project).ToArray()))];
        DataPoint[] all = [.. path, .. figures.SelectMany(figure => figure.Points)];

        Panel panel = CurvePanel.Large();
        panel.Show("the arm, across an oblique view (m)", (all.Min(p => p.X), all.Max(p => p.X)),
            "up, mostly z (m)", (all.Min(p => p.Y), all.Max(p => p.Y)), equal: true);
        foreach ((LineSeries style, DataPoint[] points) in figures)
        {
            panel.Lines(style, [points]);
        }

        panel.Lines(Ink.Replays(scene), [path]);
        PlanePanel.AddPlacement(panel, scene, At);
        return panel;
    }

    private static IEnumerable<(LineSeries Style, State Joints)> Postures(Scene scene)
    {
        static string Place(KeyPose? key) => key switch
        {
            null => "the start",
            { Name: "" } => $"key pose {key.Number}",
            _ => $"the {key.Name}",
        };
        Dot[] run = scene.Specification.Arm is null ? [] : scene.FirstRun;
        return run.Where((dot, row) => row == 0 || dot.Key is not null)
            .Select((dot, number) => (Ink.Arm(Place(dot.Key), number), dot.Joints!));
    }
}
