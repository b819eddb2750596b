namespace Std.Logical {
    function Xor(first : Bool, second : Bool) : Bool { first != second }
}
