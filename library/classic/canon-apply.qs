namespace Microsoft.Quantum.Canon {
    import Std.Arrays.*;

    export Std.Canon.ApplyToEach, Std.Canon.ApplyToEachA, Std.Canon.ApplyToEachC, Std.Canon.ApplyToEachCA;

    operation ApplyToEachIndex<'T>(op : ((Int, 'T) => Unit), register : 'T[]) : Unit {
        for index in 0..Length(register) - 1 { op(index, register[index]); }
    }

    operation ApplyToEachIndexA<'T>(op : ((Int, 'T) => Unit is Adj), register : 'T[]) : Unit is Adj {
        for index in 0..Length(register) - 1 { op(index, register[index]); }
    }

    operation ApplyToEachIndexC<'T>(op : ((Int, 'T) => Unit is Ctl), register : 'T[]) : Unit is Ctl {
        for index in 0..Length(register) - 1 { op(index, register[index]); }
    }

    operation ApplyToEachIndexCA<'T>(op : ((Int, 'T) => Unit is Adj + Ctl), register : 'T[]) : Unit is Adj + Ctl {
        for index in 0..Length(register) - 1 { op(index, register[index]); }
    }

    operation ApplyToElement<'T>(op : ('T => Unit), index : Int, targets : 'T[]) : Unit { op(targets[index]); }

    operation ApplyToElementA<'T>(op : ('T => Unit is Adj), index : Int, targets : 'T[]) : Unit is Adj {
        op(targets[index]);
    }

    operation ApplyToElementC<'T>(op : ('T => Unit is Ctl), index : Int, targets : 'T[]) : Unit is Ctl {
        op(targets[index]);
    }

    operation ApplyToElementCA<'T>(op : ('T => Unit is Adj + Ctl), index : Int, targets : 'T[]) : Unit is Adj + Ctl {
        op(targets[index]);
    }

    operation ApplyToHead<'T>(op : ('T => Unit), targets : 'T[]) : Unit { op(Head(targets)); }

    operation ApplyToHeadA<'T>(op : ('T => Unit is Adj), targets : 'T[]) : Unit is Adj { op(Head(targets)); }

    operation ApplyToHeadC<'T>(op : ('T => Unit is Ctl), targets : 'T[]) : Unit is Ctl { op(Head(targets)); }

    operation ApplyToHeadCA<'T>(op : ('T => Unit is Adj + Ctl), targets : 'T[]) : Unit is Adj + Ctl {
        op(Head(targets));
    }

    operation ApplyToTail<'T>(op : ('T => Unit), targets : 'T[]) : Unit { op(Tail(targets)); }

    operation ApplyToTailA<'T>(op : ('T => Unit is Adj), targets : 'T[]) : Unit is Adj { op(Tail(targets)); }

    operation ApplyToTailC<'T>(op : ('T => Unit is Ctl), targets : 'T[]) : Unit is Ctl { op(Tail(targets)); }

    operation ApplyToTailCA<'T>(op : ('T => Unit is Adj + Ctl), targets : 'T[]) : Unit is Adj + Ctl {
        op(Tail(targets));
    }

    operation ApplyToMost<'T>(op : ('T[] => Unit), targets : 'T[]) : Unit { op(Most(targets)); }

    operation ApplyToMostA<'T>(op : ('T[] => Unit is Adj), targets : 'T[]) : Unit is Adj { op(Most(targets)); }

    operation ApplyToMostC<'T>(op : ('T[] => Unit is Ctl), targets : 'T[]) : Unit is Ctl { op(Most(targets)); }

    operation ApplyToMostCA<'T>(op : ('T[] => Unit is Adj + Ctl), targets : 'T[]) : Unit is Adj + Ctl {
        op(Most(targets));
    }

    operation ApplyToRest<'T>(op : ('T[] => Unit), targets : 'T[]) : Unit { op(Rest(targets)); }

    operation ApplyToRestA<'T>(op : ('T[] => Unit is Adj), targets : 'T[]) : Unit is Adj { op(Rest(targets)); }

    operation ApplyToRestC<'T>(op : ('T[] => Unit is Ctl), targets : 'T[]) : Unit is Ctl { op(Rest(targets)); }

    operation ApplyToRestCA<'T>(op : ('T[] => Unit is Adj + Ctl), targets : 'T[]) : Unit is Adj + Ctl {
        op(Rest(targets));
    }

    operation ApplyToFirstQubit(op : (Qubit => Unit), register : Qubit[]) : Unit { op(register[0]); }

    operation ApplyToFirstQubitA(op : (Qubit => Unit is Adj), register : Qubit[]) : Unit is Adj { op(register[0]); }

    operation ApplyToFirstQubitC(op : (Qubit => Unit is Ctl), register : Qubit[]) : Unit is Ctl { op(register[0]); }

    operation ApplyToFirstQubitCA(op : (Qubit => Unit is Adj + Ctl), register : Qubit[]) : Unit is Adj + Ctl {
        op(register[0]);
    }

    operation ApplyToFirstTwoQubits(op : ((Qubit, Qubit) => Unit), register : Qubit[]) : Unit {
        op(register[0], register[1]);
    }

    operation ApplyToFirstTwoQubitsA(op : ((Qubit, Qubit) => Unit is Adj), register : Qubit[]) : Unit is Adj {
        op(register[0], register[1]);
    }

    operation ApplyToFirstTwoQubitsC(op : ((Qubit, Qubit) => Unit is Ctl), register : Qubit[]) : Unit is Ctl {
        op(register[0], register[1]);
    }

    operation ApplyToFirstTwoQubitsCA(
        op : ((Qubit, Qubit) => Unit is Adj + Ctl),
        register : Qubit[]
    ) : Unit is Adj + Ctl {
        op(register[0], register[1]);
    }

    operation ApplyToFirstThreeQubits(op : ((Qubit, Qubit, Qubit) => Unit), register : Qubit[]) : Unit {
        op(register[0], register[1], register[2]);
    }

    operation ApplyToFirstThreeQubitsA(op : ((Qubit, Qubit, Qubit) => Unit is Adj), register : Qubit[]) : Unit is Adj {
        op(register[0], register[1], register[2]);
    }

    operation ApplyToFirstThreeQubitsC(op : ((Qubit, Qubit, Qubit) => Unit is Ctl), register : Qubit[]) : Unit is Ctl {
        op(register[0], register[1], register[2]);
    }

    operation ApplyToFirstThreeQubitsCA(
        op : ((Qubit, Qubit, Qubit) => Unit is Adj + Ctl),
        register : Qubit[]
    ) : Unit is Adj + Ctl {
        op(register[0], register[1], register[2]);
    }

    operation ApplyToPartition(op : ((Qubit[], Qubit[]) => Unit), nFirst : Int, target : Qubit[]) : Unit {
        op(target[...nFirst - 1], target[nFirst...]);
    }

    operation ApplyToPartitionA(
        op : ((Qubit[], Qubit[]) => Unit is Adj),
        nFirst : Int,
        target : Qubit[]
    ) : Unit is Adj {
        op(target[...nFirst - 1], target[nFirst...]);
    }

    operation ApplyToPartitionC(
        op : ((Qubit[], Qubit[]) => Unit is Ctl),
        nFirst : Int,
        target : Qubit[]
    ) : Unit is Ctl {
        op(target[...nFirst - 1], target[nFirst...]);
    }

    operation ApplyToPartitionCA(
        op : ((Qubit[], Qubit[]) => Unit is Adj + Ctl),
        nFirst : Int,
        target : Qubit[]
    ) : Unit is Adj + Ctl {
        op(target[...nFirst - 1], target[nFirst...]);
    }

    operation ApplyToSubregister(op : (Qubit[] => Unit), idxs : Int[], target : Qubit[]) : Unit {
        op(Subarray(idxs, target));
    }

    operation ApplyToSubregisterA(op : (Qubit[] => Unit is Adj), idxs : Int[], target : Qubit[]) : Unit is Adj {
        op(Subarray(idxs, target));
    }

    operation ApplyToSubregisterC(op : (Qubit[] => Unit is Ctl), idxs : Int[], target : Qubit[]) : Unit is Ctl {
        op(Subarray(idxs, target));
    }

    operation ApplyToSubregisterCA(
        op : (Qubit[] => Unit is Adj + Ctl),
        idxs : Int[],
        target : Qubit[]
    ) : Unit is Adj + Ctl {
        op(Subarray(idxs, target));
    }

    function RestrictedToSubregister(op : (Qubit[] => Unit), idxs : Int[]) : (Qubit[] => Unit) {
        ApplyToSubregister(op, idxs, _)
    }

    function RestrictedToSubregisterA(op : (Qubit[] => Unit is Adj), idxs : Int[]) : (Qubit[] => Unit is Adj) {
        ApplyToSubregisterA(op, idxs, _)
    }

    function RestrictedToSubregisterC(op : (Qubit[] => Unit is Ctl), idxs : Int[]) : (Qubit[] => Unit is Ctl) {
        ApplyToSubregisterC(op, idxs, _)
    }

    function RestrictedToSubregisterCA(
        op : (Qubit[] => Unit is Adj + Ctl),
        idxs : Int[]
    ) : (Qubit[] => Unit is Adj + Ctl) {
        ApplyToSubregisterCA(op, idxs, _)
    }

    operation ApplyOpRepeatedlyOver(op : (Qubit[] => Unit), targets : Int[][], register : Qubit[]) : Unit {
        for indices in targets { op(Subarray(indices, register)); }
    }

    operation ApplyOpRepeatedlyOverA(
        op : (Qubit[] => Unit is Adj),
        targets : Int[][],
        register : Qubit[]
    ) : Unit is Adj {
        for indices in targets { op(Subarray(indices, register)); }
    }

    operation ApplyOpRepeatedlyOverC(
        op : (Qubit[] => Unit is Ctl),
        targets : Int[][],
        register : Qubit[]
    ) : Unit is Ctl {
        for indices in targets { op(Subarray(indices, register)); }
    }

    operation ApplyOpRepeatedlyOverCA(
        op : (Qubit[] => Unit is Adj + Ctl),
        targets : Int[][],
        register : Qubit[]
    ) : Unit is Adj + Ctl {
        for indices in targets { op(Subarray(indices, register)); }
    }

    internal function PairedWithTargets<'Op>(ops : 'Op[], targets : Int[][]) : ('Op, Int[])[] {
        if Length(ops) != Length(targets) {
            fail $"There are {Length(ops)} operations, but {Length(targets)} lists of targets.";
        }
        Zipped(ops, targets)
    }

    operation ApplySeriesOfOps<'T>(ops : ('T[] => Unit)[], targets : Int[][], register : 'T[]) : Unit {
        for (op, indices) in PairedWithTargets(ops, targets) { op(Subarray(indices, register)); }
    }

    operation ApplySeriesOfOpsA<'T>(ops : ('T[] => Unit is Adj)[], targets : Int[][], register : 'T[]) : Unit is Adj {
        for (op, indices) in PairedWithTargets(ops, targets) { op(Subarray(indices, register)); }
    }

    operation ApplySeriesOfOpsC<'T>(ops : ('T[] => Unit is Ctl)[], targets : Int[][], register : 'T[]) : Unit is Ctl {
        for (op, indices) in PairedWithTargets(ops, targets) { op(Subarray(indices, register)); }
    }

    operation ApplySeriesOfOpsCA<'T>(
        ops : ('T[] => Unit is Adj + Ctl)[],
        targets : Int[][],
        register : 'T[]
    ) : Unit is Adj + Ctl {
        for (op, indices) in PairedWithTargets(ops, targets) { op(Subarray(indices, register)); }
    }

    /// The first index runs fastest.
    operation IterateThroughCartesianProduct(bounds : Int[], op : (Int[] => Unit)) : Unit {
        if Std.Arrays.Any(bound -> bound <= 0, bounds) { return (); }
        mutable indices = [0, size = Length(bounds)];
        mutable place = 0;
        repeat {
            op(indices);
            set place = 0;
            while place < Length(bounds) and indices[place] == bounds[place] - 1 {
                set indices w/= place <- 0;
                set place += 1;
            }
        } until place == Length(bounds)
        fixup {
            set indices w/= place <- indices[place] + 1;
        }
    }

    operation IterateThroughCartesianPower(power : Int, bound : Int, op : (Int[] => Unit)) : Unit {
        IterateThroughCartesianProduct([bound, size = power], op);
    }
}
