namespace StableGp.Cli;

/// <summary>What the help says besides the commands' and options' own descriptions.</summary>
internal static class HelpTopics
{
    /// <summary>The options by their purpose, in the order in which they are shown.</summary>
    public static (string Title, string Flags)[] Groups =>
    [
        ("Learning", "--preset --order --stride --noise --lyapunov --length-scales --align --scale --leaps"),
        ("Reading", "--columns --variable --topic --time-column --demo-column --dt --strict --episodes --rows"),
        ("The form of a file", "--samples-in --axes --decimal --date-order --time-unit"),
        ("The roles of columns", "--gripper --carry --orientation --rotation --angles --angle-unit --turn-weight"),
        ("Requirements", "--require --requirements --on --starts-in --starts-turned --runs --samples --require-exact"),
        ("Runs", "--from --starts --points --warm-up --progress --stop-radius --max-steps"
            + " --lag --delay --disturb --seed"),
        ("Limits", "--rate --speed-scale --max-speed --max-acceleration --max-jerk --max-turn-speed"
            + " --max-turn-acceleration --max-turn-jerk --max-lead --key-tolerance --bounds"),
        ("The arm", "--robot --tip --joint-limits --joint-unit --max-joint-speed --max-joint-acceleration"
            + " --max-joint-jerk"),
        ("Placement", "--key --goal --keep-shape --via --avoid"),
        ("Output", "--output --out --joint-trajectory --json --junit --status --band --variance --field"),
    ];

    /// <summary>A command's examples, one for each of its usual uses.</summary>
    public static string[] Examples(string command) => command switch
    {
        "demo" => ["demo"],
        "inspect" => ["inspect pick.csv --preset task", "inspect pick.json", "inspect arm.urdf"],
        "prepare" => ["prepare pick.csv --preset task"],
        "fit" => ["fit pendulum.csv --preset system -o pendulum.json", "fit pick.csv --preset task -o pick.json"],
        "verify" =>
        [
            "verify pick.json --require 'z >= 0.02' --rate 100 --max-speed 0.3",
            "verify pick.json --requirements requirements.txt",
        ],
        "simulate" =>
        [
            "simulate pendulum.json --from 1,0.5 --band",
            "simulate pick.json --rate 100 --max-speed 0.3 --max-acceleration 2 -o run.csv",
        ],
        "follow" => ["follow pick.json --rate 1000 --max-speed 0.3 --max-acceleration 2 --max-jerk 50"],
        "plot" => ["plot pick.json -o pick.svg", "plot pendulum.json pendulum-unseen.csv -o pendulum.svg"],
        "predict" => ["predict pendulum.json pendulum-unseen.csv -o predicted.csv"],
        "step" => ["step pick.json --points states.csv"],
        "bench" => ["bench recordings"],
        _ => ["demo"],
    };

    /// <summary>The options that most runs of a command need.</summary>
    public static string UsualFlags(string command) => command switch
    {
        "demo" => "--out",
        "inspect" => "--preset --columns --time-column --demo-column --tip --json",
        "prepare" => "--preset --columns --time-column --demo-column --dt --output",
        "fit" => "--preset --order --columns --time-column --demo-column --dt --output",
        "verify" => "--require --requirements --starts-in --rate --max-speed --max-acceleration --robot --junit",
        "simulate" => "--from --rate --max-speed --max-acceleration --robot --key --band --output",
        "follow" => "--rate --max-speed --max-acceleration --max-jerk --robot --tip --key --status",
        "plot" => "--from --rate --max-speed --max-acceleration --robot --output",
        "predict" => "--warm-up --columns --json --output",
        "step" => "--points --variance --output",
        "bench" => "--json",
        _ => "",
    };
}
