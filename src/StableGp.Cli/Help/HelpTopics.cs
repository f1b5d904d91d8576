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

    /// <summary>An example of a command, and the options that most of its runs need.</summary>
    public static (string Example, string Flags) Of(string command) => command switch
    {
        "demo" => ("demo", "--out"),
        "inspect" => ("inspect pick.csv --preset task", "--preset --columns --time-column --demo-column --json"),
        "prepare" => ("prepare pick.csv --preset task", "--preset --columns --dt --strict --output"),
        "fit" => ("fit pick.csv --preset task -o pick.json", "--preset --columns --order --dt --strict --output"),
        "verify" => (
            "verify pick.json --require 'z >= 0.02' --rate 100 --max-speed 0.3 --max-acceleration 2",
            "--require --requirements --starts-in --rate --max-speed --max-acceleration --json --junit"),
        "simulate" => (
            "simulate pick.json --rate 100 --max-speed 0.3 --max-acceleration 2 -o run.csv",
            "--from --rate --max-speed --max-acceleration --max-jerk --key --goal --output"),
        "follow" => (
            "follow pick.json --rate 1000 --max-speed 0.3 --max-acceleration 2 --max-jerk 50 --status",
            "--rate --max-speed --max-acceleration --max-jerk --max-lead --key --goal --status"),
        "plot" => ("plot pick.json -o pick.svg", "--from --rate --max-speed --max-acceleration --output"),
        "predict" => ("predict pendulum.json pendulum-unseen.csv", "--warm-up --columns --json --output"),
        "step" => ("step pick.json --points states.csv", "--points --variance --output"),
        "bench" => ("bench recordings", "--json"),
        _ => ("fit pick.csv --preset task -o pick.json", ""),
    };
}
