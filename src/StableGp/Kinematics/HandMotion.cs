using System.Runtime.CompilerServices;

namespace StableGp;

/// <summary>The hand's pose on a path of the joints, and its first three derivatives along that path.</summary>
/// <param name="Pose">The pose.</param>
/// <param name="First">The velocity and the angular velocity.</param>
/// <param name="Second">The first derivatives of the two velocities.</param>
/// <param name="Third">The second derivatives of the two velocities.</param>
internal readonly record struct HandMotion(Transform Pose, Twist First, Twist Second, Twist Third)
{
    /// <summary>
    /// Computes the hand's motion from the joints' values and their derivatives, link by link from the root.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static HandMotion Of(
        Arm arm,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        ReadOnlySpan<double> third)
    {
        Transform link = Transform.Identity;
        Rates linear = default, angular = default;
        ReadOnlySpan<Joint> joints = arm.Joints.Span;
        for (int i = 0; i < joints.Length; i++)
        {
            Transform frame = link * joints[i].Origin, moved = joints[i].Move(frame, values[i]);
            linear += angular.OfFixed(moved.Position - link.Position);

            // Leibniz's rule. A turn adds z q′ to ω. A slide adds z q to the position, of which the line above has
            // the terms in q itself.
            Vec3 axis = frame.Rotation.Rotate(joints[i].Axis);
            Rates turning = angular.OfFixed(axis);
            (double q1, double q2, double q3) = (first[i], second[i], third[i]);
            if (joints[i].Slides)
            {
                linear += new Rates(
                    q1 * axis,
                    (q2 * axis) + (2 * q1 * turning.First),
                    (q3 * axis) + (3 * q2 * turning.First) + (3 * q1 * turning.Second));
            }
            else
            {
                angular += new Rates(
                    q1 * axis,
                    (q2 * axis) + (q1 * turning.First),
                    (q3 * axis) + (2 * q2 * turning.First) + (q1 * turning.Second));
            }

            link = moved;
        }

        Transform hand = link * arm.TipOrigin;
        linear += angular.OfFixed(hand.Position - link.Position);
        return new(
            hand,
            new(linear.First, angular.First),
            new(linear.Second, angular.Second),
            new(linear.Third, angular.Third));
    }

    /// <summary>A velocity or an angular velocity, with its next two derivatives.</summary>
    private readonly record struct Rates(Vec3 First, Vec3 Second, Vec3 Third)
    {
        public static Rates operator +(in Rates a, in Rates b) =>
            new(a.First + b.First, a.Second + b.Second, a.Third + b.Third);

        /// <summary>
        /// The derivatives of a vector r that is fixed in a link with this angular velocity: r′ = ω × r.
        /// </summary>
        public Rates OfFixed(Vec3 vector)
        {
            Vec3 first = First.Cross(vector), second = Second.Cross(vector) + First.Cross(first);
            return new(first, second, Third.Cross(vector) + (2 * Second.Cross(first)) + First.Cross(second));
        }
    }
}
