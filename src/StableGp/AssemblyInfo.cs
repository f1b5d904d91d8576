global using static System.FormattableString;

// Steps take their scratch from the stack and fill it themselves; clearing it first would cost as much as the sums.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
