namespace StableGp.IO;

/// <summary>The tree of links that a URDF describes, from which a tip picks one chain.</summary>
internal sealed record Urdf
{
    private readonly HashSet<string> links;

    /// <summary>For each link but a root, the joint that carries it.</summary>
    private readonly Dictionary<string, UrdfJoint> carriers = [];

    /// <summary>A piece of xacro among the links and joints, which may stand for more of them; or null.</summary>
    private readonly string? xacro;

    /// <summary>The chain to each leaf of the tree that some joint moves.</summary>
    private readonly List<UrdfJoint>[] ends;

    public Urdf(string name, IEnumerable<string> declaredLinks, IReadOnlyList<UrdfJoint> joints, string? xacro)
    {
        (Name, Joints, this.xacro) = (name, joints, xacro);
        links = [.. declaredLinks, .. joints.SelectMany(joint => (string[])[joint.Parent, joint.Child])];
        HashSet<string> names = [];
        foreach (UrdfJoint joint in joints)
        {
            if (!carriers.TryAdd(joint.Child, joint))
            {
                throw joint.Refuse($"its child {joint.Child} is also that of {carriers[joint.Child].Name}, "
                    + "but a URDF is a tree; leave one of them out");
            }

            if (joint.Name == "" || !names.Add(joint.Name))
            {
                throw joint.Refuse("each joint needs a name of its own");
            }
        }

        ILookup<string, UrdfJoint> children = joints.ToLookup(joint => joint.Parent);
        List<UrdfJoint>[] chains =
            [.. joints.Select(joint => Chain(joint.Child)).Where(chain => chain.Any(joint => !joint.IsFixed))];
        ends = [.. chains.Where(chain => !children.Contains(chain[^1].Child))];
        Tips =
        [
            .. from chain in chains
               let last = chain[^1]
               let moving = chain.Count(joint => !joint.IsFixed)
               where chain.All(joint => joint.IsSupported)
               where last.IsFixed || children[last.Child].ToArray() is not [{ IsSupported: true }]
               orderby moving, chain.Count
               select new PossibleTip(last.Child, moving),
        ];
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    public IReadOnlyList<UrdfJoint> Joints { get; }

    /// <summary>
    /// The links that look like a hand: the ends of the tree that a chain can reach, the links where it forks, and
    /// those that a fixed joint sets off. Any other link may be a tip too.
    /// </summary>
    public IReadOnlyList<PossibleTip> Tips { get; }

    /// <summary>By a joint's name, what a file of limits changes in it.</summary>
    public IReadOnlyDictionary<string, Func<Joint, Joint>> Overrides { get; init; } =
        new Dictionary<string, Func<Joint, Joint>>();

    /// <summary>Whether there is more than one link that could be meant, if none is named.</summary>
    public bool NeedsTip => ends.Length > 1 && Tips.Count > 0;

    private string XacroHint => xacro is null ? "" : $"; the file has unexpanded xacro, {xacro}, so {UrdfJoint.Expand}";

    /// <summary>The chain to a link; for null, to the only end.</summary>
    public Outcome<Arm> ArmTo(string? tip) => InputException.Catch(Name, () => Build(Chosen(tip)));

    /// <summary>The last link that the chains to all ends share, or null if they fork before a joint moves.</summary>
    public string? Trunk()
    {
        UrdfJoint[] shared = [.. ends.Take(1).SelectMany(first =>
            first.TakeWhile((joint, i) => joint.IsSupported && ends.All(end => end.ElementAtOrDefault(i) == joint)))];
        return shared.All(joint => joint.IsFixed) ? null : shared[^1].Child;
    }

    private string Chosen(string? tip)
    {
        const int MostListed = 12;
        string choices = string.Join(", ", Tips.Take(MostListed).Select(one => one.Link))
            + (Tips.Count > MostListed ? ", and more, which `stablegp inspect` lists" : "");
        if (tip is not null)
        {
            string instead = Tips.Count > 0 ? $"; possible tips are {choices}" : "";
            return links.Contains(tip)
                ? tip
                : throw new InputException(Name, $"has no link '{tip}'{instead}{XacroHint}");
        }

        if (NeedsTip)
        {
            throw new InputException(
                Name, Message.Of($"the arm has several ends, so name its hand with {Option.Tip}: {choices}"));
        }

        return ends.Length > 0
            ? ends[0][^1].Child
            : throw new InputException(Name, $"has no joint that moves{XacroHint}");
    }

    private Arm Build(string tip)
    {
        List<UrdfJoint> chain = Chain(tip);
        List<Joint> moving = [];
        Transform origin = Transform.Identity;
        foreach (UrdfJoint joint in chain)
        {
            origin *= joint.Origin();
            if (!joint.IsFixed)
            {
                moving.Add(WithLimits(joint, joint.ToJoint(origin)));
                origin = Transform.Identity;
            }
        }

        // A macro that was never expanded may hold the joints that fix this chain to the real root.
        string root = chain.Count > 0 ? chain[0].Parent : tip;
        if (xacro is not null && links.FirstOrDefault(link => link != root && !carriers.ContainsKey(link)) is { } other)
        {
            throw new InputException(Name, $"no joints connect {root} with {other}{XacroHint}");
        }

        return moving.Count is > 0 and <= State.MaxDimension
            ? new(root, tip, new(moving), origin)
            : throw new InputException(Name, Message.Of($"{moving.Count} joints move between {root} and {tip}, but an "
                + $"arm has from 1 to {State.MaxDimension}; give another {Option.Tip}{XacroHint}"));
    }

    private Joint WithLimits(UrdfJoint source, Joint joint)
    {
        joint = Overrides.TryGetValue(joint.Name, out Func<Joint, Joint>? change) ? change(joint) : joint;
        bool isTooLong = joint.Slides && Math.Max(-joint.Lower, joint.Upper) > UrdfJoint.Largest;
        return joint.Lower < joint.Upper && !isTooLong
            ? joint
            : throw source.Refuse(Message.Of($"its range, from {joint.Lower} to {joint.Upper}, cannot be used; give "
                + $"its limit a lower and a greater upper end, here or with {Option.JointLimits}"));
    }

    /// <summary>The joints from the root to a link.</summary>
    private List<UrdfJoint> Chain(string link)
    {
        List<UrdfJoint> chain = [];
        for (; carriers.TryGetValue(link, out UrdfJoint? joint); link = joint.Parent)
        {
            chain.Add(chain.Count < Joints.Count ? joint : throw joint.Refuse("it is in a loop, but a URDF is a tree"));
        }

        chain.Reverse();
        return chain;
    }
}

/// <summary>A link that may be the hand.</summary>
/// <param name="Link">Its name.</param>
/// <param name="Joints">How many joints move it.</param>
internal sealed record PossibleTip(string Link, int Joints);
