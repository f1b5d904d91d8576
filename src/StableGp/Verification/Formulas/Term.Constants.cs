namespace StableGp;

// Each operator with a number on either side. An implicit conversion would do for C#, but F# warns wherever it is used.
public abstract partial record Term
{
    /// <summary>The sum with a constant.</summary>
    public static Term operator +(Term left, double right) => left + Number(right);

    /// <summary>The sum with a constant.</summary>
    public static Term operator +(double left, Term right) => Number(left) + right;

    /// <summary>The difference with a constant.</summary>
    public static Term operator -(Term left, double right) => left - Number(right);

    /// <summary>The difference with a constant.</summary>
    public static Term operator -(double left, Term right) => Number(left) - right;

    /// <summary>The product with a constant.</summary>
    public static Term operator *(Term left, double right) => left * Number(right);

    /// <summary>The product with a constant.</summary>
    public static Term operator *(double left, Term right) => Number(left) * right;

    /// <summary>The quotient with a constant.</summary>
    public static Term operator /(Term left, double right) => left / Number(right);

    /// <summary>The quotient with a constant.</summary>
    public static Term operator /(double left, Term right) => Number(left) / right;

    /// <summary>The comparison with a constant.</summary>
    public static Formula operator <(Term left, double right) => left < Number(right);

    /// <summary>The comparison with a constant.</summary>
    public static Formula operator <(double left, Term right) => Number(left) < right;

    /// <summary>The comparison with a constant.</summary>
    public static Formula operator <=(Term left, double right) => left <= Number(right);

    /// <summary>The comparison with a constant.</summary>
    public static Formula operator <=(double left, Term right) => Number(left) <= right;

    /// <summary>The comparison with a constant.</summary>
    public static Formula operator >(Term left, double right) => left > Number(right);

    /// <summary>The comparison with a constant.</summary>
    public static Formula operator >(double left, Term right) => Number(left) > right;

    /// <summary>The comparison with a constant.</summary>
    public static Formula operator >=(Term left, double right) => left >= Number(right);

    /// <summary>The comparison with a constant.</summary>
    public static Formula operator >=(double left, Term right) => Number(left) >= right;
}
