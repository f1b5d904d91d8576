using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace StableGp.Cli;

/// <summary>The paths on two axes; for a model in the plane, over its field and its flow.</summary>
internal static class PlanePanel
{
    private const int MapCells = 120;
    private const double Side = 480, ArrowSpacing = 24, ArrowLength = 13;

    /// <summary>The height that suits the shape of the data.</summary>
    public static double Height(Scene scene)
    {
        ((double left, double right), (double bottom, double top)) = (scene.Range(0), scene.Range(1));
        return Side * Math.Clamp((top - bottom) / (right - left), 0.6, 1.1);
    }

    /// <summary>The paper's Figure 1.</summary>
    public static Panel WithField(Scene scene, double height)
    {
        Panel panel = new(Side, height, right: 118);
        Frame(panel, scene, 0, 1);
        AddMap(panel, scene);
        panel.Lines(Ink.Flow(),
            from i in Enumerable.Range(0, (int)(Side / ArrowSpacing))
            from j in Enumerable.Range(0, (int)(height / ArrowSpacing))
            select Arrow(panel, scene,
                new((i + 0.5) * ArrowSpacing, ((j + 0.5) * ArrowSpacing) + (height % ArrowSpacing / 2))));
        AddPaths(panel, scene, 0, 1);
        return panel;
    }

    /// <summary>The paths of a model of more dimensions, seen along all other axes.</summary>
    public static Panel Projected(Scene scene, int across, int up)
    {
        Panel panel = CurvePanel.Small();
        Frame(panel, scene, across, up);
        AddPaths(panel, scene, across, up);
        return panel;
    }

    /// <summary>The outlines of the obstacles, the via-points and the goal, in a view that keeps lengths.</summary>
    public static void AddPlacement(Panel panel, Scene scene, Func<State, DataPoint> at)
    {
        panel.Lines(Ink.Obstacles(),
            from ball in scene.Model.Placement.Obstacles
            let centre = at(scene.AtPosition(ball.Centre))
            select Enumerable.Range(0, 73).Select(k => Math.SinCos(k * Math.Tau / 72))
                .Select(way => new DataPoint(centre.X + (ball.Radius * way.Cos), centre.Y + (ball.Radius * way.Sin))));
        panel.Marks(Ink.ViaPoints(), scene.ViaPoints().Select(at));
        panel.Marks(Ink.Goal(), [at(scene.Data.Goal)]);
    }

    /// <summary>Axes are equal, unless their ranges differ as only those of different units do.</summary>
    private static void Frame(Panel panel, Scene scene, int across, int up)
    {
        var (x, y) = (scene.Range(across), scene.Range(up));
        double ratio = (x.High - x.Low) / (y.High - y.Low);
        panel.Show(AxisNames.Of(scene.Data.Columns[across]), x, AxisNames.Of(scene.Data.Columns[up]), y,
            equal: ratio is (> 0.01 and < 100) or 0 or double.PositiveInfinity);
    }

    private static void AddPaths(Panel panel, Scene scene, int across, int up)
    {
        DataPoint At(State state) => new(state[across], state[up]);
        panel.Lines(Ink.Demonstrations(scene.IsChanged), scene.Shown.Select(path => path.Select(dot => At(dot.State))));
        CurvePanel.AddRuns(panel, scene, dot => At(dot.State));
        if (scene.Data.Positions.Contains(across) && scene.Data.Positions.Contains(up))
        {
            AddPlacement(panel, scene, At);
        }
        else
        {
            panel.Marks(Ink.Goal(), [At(scene.Data.Goal)]);
        }
    }

    private static void AddMap(Panel panel, Scene scene)
    {
        static double Centre(Axis axis, int cell) =>
            axis.Minimum + ((cell + 0.5) / MapCells * (axis.Maximum - axis.Minimum));
        double[,] field = new double[MapCells, MapCells];
        Parallel.For(0, MapCells * MapCells, k =>
            field[k / MapCells, k % MapCells] =
                scene.Field(State.Of(Centre(panel.X, k / MapCells), Centre(panel.Y, k % MapCells))));
        panel.Plot.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            AxisDistance = 10,
            Palette = Ink.Map,
            Minimum = 0,
            Title = scene.FieldName,
            MinorTickSize = 0,
            MajorTickSize = 12,
            AxisTitleDistance = 10,
            RenderAsImage = true,
            LabelFormatter = value => Panel.Tick(value, 3),
        });
        panel.Plot.Series.Add(new HeatMapSeries
        {
            X0 = panel.X.Minimum,
            X1 = panel.X.Maximum,
            Y0 = panel.Y.Minimum,
            Y1 = panel.Y.Maximum,
            CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
            Data = field,
        });
    }

    /// <summary>
    /// The direction of the stabilised step from a pixel: shaft, one barb, back to the tip, the other barb.
    /// </summary>
    private static IEnumerable<DataPoint> Arrow(Panel panel, Scene scene, ScreenVector pixel)
    {
        DataPoint from = panel.Point(pixel);
        State next = scene.Next(State.Of(from.X, from.Y));
        ScreenVector along = panel.Pixel(new(next[0], next[1])) - pixel;
        along.Normalize();
        ScreenVector tip = pixel + (along * (ArrowLength / 2)), back = tip - (along * 4);
        ScreenVector side = new(-2.2 * along.Y, 2.2 * along.X);
        return new[] { tip - (along * ArrowLength), tip, back + side, tip, back - side }.Select(panel.Point);
    }
}
