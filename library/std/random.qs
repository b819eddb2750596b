namespace Std.Random {
    /// Both bounds can be drawn.
    operation DrawRandomInt(min : Int, max : Int) : Int { body intrinsic; }
    operation DrawRandomDouble(min : Double, max : Double) : Double { body intrinsic; }
    operation DrawRandomBool(successProbability : Double) : Bool { body intrinsic; }
}
