namespace Std.TableLookup {
    import Std.Arrays.Mapped, Std.Arrays.MostAndTail;
    import Std.Canon.XorBits;
    import Std.Math.BitSizeI;
    import Std.ResourceEstimation.*;

    /// Adds `data[address]` to the target, bit by bit. Address bits that tell no entries apart are ignored.
    operation Select(data : Bool[][], address : Qubit[], target : Qubit[]) : Unit is Adj + Ctl {
        body ... { Controlled Select([], (data, address, target)); }
        adjoint ... {
            if IsResourceEstimating() and Length(data) > 1 {
                Unlookup(data, address[...AddressWidth(data, address) - 1], target);
            } else {
                Controlled Adjoint Select([], (data, address, target));
            }
        }
        controlled (controls, ...) {
            if IsResourceEstimating() {
                SelectByUnaryIteration(controls, data, address, target);
            } else {
                Controlled SelectPlainly(controls, (data, address, target));
            }
        }
        controlled adjoint (controls, ...) {
            if IsResourceEstimating() {
                SelectByUnaryIteration(controls, data, address, target);
            } else {
                Controlled Adjoint SelectPlainly(controls, (data, address, target));
            }
        }
    }

    internal function AddressWidth(data : Bool[][], address : Qubit[]) : Int {
        if Length(data) == 0 { fail "The table has no entries."; }
        let n = BitSizeI(Length(data) - 1);
        if n > Length(address) { fail $"{Length(data)} entries need {n} address qubits, not {Length(address)}."; }
        n
    }

    /// Writes each entry under the controls of its address, which takes no work qubits and no measurements.
    internal operation SelectPlainly(data : Bool[][], address : Qubit[], target : Qubit[]) : Unit is Adj + Ctl {
        let n = AddressWidth(data, address);
        if n == 0 {
            XorBits(data[0], target);
        } else {
            let (low, top) = MostAndTail(address[...n - 1]);
            let half = 1 <<< (n - 1);
            within { X(top); } apply { Controlled SelectPlainly([top], (data[...half - 1], low, target)); }
            Controlled SelectPlainly([top], (data[half...], low, target));
        }
    }

    /// The lookup of Babbush et al. (arXiv:1805.03662), with about one AND gate an entry.
    internal operation SelectByUnaryIteration(
        controls : Qubit[],
        data : Bool[][],
        address : Qubit[],
        target : Qubit[]
    ) : Unit {
        let n = AddressWidth(data, address);
        if Length(controls) + n > 0 { TallyWrites(1, data); }
        if Length(controls) > 1 {
            use all = Qubit();
            use work = Qubit[Length(controls) - 2];
            let chain = [controls[0]] + work + [all];
            within {
                for i in 1..Length(controls) - 1 { AND(chain[i - 1], controls[i], chain[i]); }
            } apply {
                IterateUnder(all, data, address, target);
            }
        } elif Length(controls) == 1 {
            IterateUnder(controls[0], data, address, target);
        } elif n == 0 {
            XorBits(data[0], target);
        } else {
            let (top, half) = (address[n - 1], 1 <<< (n - 1));
            within { X(top); } apply { IterateUnder(top, data[...half - 1], address, target); }
            IterateUnder(top, data[half...], address, target);
        }
    }

    /// As in the QDK, each size of table is counted once and then recalled. That is right for all but the CNOT gates
    /// that write the entries, which are therefore tallied apart.
    internal operation IterateUnder(control : Qubit, data : Bool[][], address : Qubit[], target : Qubit[]) : Unit {
        if BeginEstimateCaching("Std.TableLookup.Select", Length(data)) {
            if Length(data) == 1 {
                Controlled XorBits([control], (data[0], target));
                TallyWrites(-1, data);
            } else {
                let n = BitSizeI(Length(data) - 1);
                let (top, half) = (address[n - 1], 1 <<< (n - 1));
                use branch = Qubit();
                within { X(top); } apply { AND(control, top, branch); }
                IterateUnder(branch, data[...half - 1], address, target);
                CNOT(control, branch);
                IterateUnder(branch, data[half...], address, target);
                Adjoint AND(control, top, branch);
            }
            EndEstimateCaching();
        }
    }

    /// Adds `each` to a count's CNOT gates, and to its depth, for each bit that is set.
    internal operation TallyWrites(each : Int, data : Bool[][]) : Unit { body intrinsic; }

    /// Clears the target by measuring it, which leaves a sign on each address. As a polynomial in the address bits,
    /// the signs are undone by Z and CZ gates on the products of each half of those bits (Gidney, arXiv:2505.15917).
    internal operation Unlookup(data : Bool[][], address : Qubit[], target : Qubit[]) : Unit {
        mutable ones = [];
        for i in 0..Length(target) - 1 {
            if MResetX(target[i]) == One { set ones += [i]; }
        }
        let terms = PolynomialOf(Mapped(ParityAt(ones, Length(target), _), data), Length(address));
        let split = Length(address) / 2;
        let (lowBits, highBits) = (address[...split - 1], address[split...]);
        use lowWork = Qubit[(1 <<< split) - split - 1];
        use highWork = Qubit[(1 <<< Length(highBits)) - Length(highBits) - 1];
        let low = ComputeProducts(lowBits, lowWork);
        let high = ComputeProducts(highBits, highWork);
        for j in 1..Length(high) {
            if terms[j <<< split] { Z(high[j - 1]); }
        }
        for i in 1..Length(low) {
            if terms[i] { Z(low[i - 1]); }
        }
        for i in 1..Length(low) {
            for j in 1..Length(high) {
                if terms[i + (j <<< split)] { CZ(low[i - 1], high[j - 1]); }
            }
        }
        ClearProducts(lowBits, low);
        ClearProducts(highBits, high);
    }

    internal function ParityAt(places : Int[], width : Int, entry : Bool[]) : Bool {
        if Length(entry) != width { fail $"{Length(entry)} bits do not match {width} qubits."; }
        mutable parity = false;
        for i in places { set parity = parity != entry[i]; }
        parity
    }

    /// For each set of the n bits, whether their product is a term of the function with these values, and false beyond.
    internal function PolynomialOf(values : Bool[], n : Int) : Bool[] {
        mutable terms = values + [false, size = (1 <<< n) - Length(values)];
        for k in 0..n - 1 {
            let bit = 1 <<< k;
            for i in 0..Length(terms) - 1 {
                if (i &&& bit) != 0 { set terms w/= i <- terms[i] != terms[i - bit]; }
            }
        }
        terms
    }

    /// Item m - 1 of the result is the product of the bits that are set in m.
    internal operation ComputeProducts(bits : Qubit[], work : Qubit[]) : Qubit[] {
        mutable products = [];
        for k in 0..Length(bits) - 1 {
            let earlier = Length(products);
            let fresh = work[earlier - k..2 * earlier - k - 1];
            for m in 0..earlier - 1 { AND(products[m], bits[k], fresh[m]); }
            set products += [bits[k]] + fresh;
        }
        products
    }

    internal operation ClearProducts(bits : Qubit[], products : Qubit[]) : Unit {
        for k in Length(bits) - 1..-1..1 {
            for m in 0..(1 <<< k) - 2 { Adjoint AND(bits[k], products[m], products[(1 <<< k) + m]); }
        }
    }
}
