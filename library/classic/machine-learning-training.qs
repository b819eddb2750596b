/// Training climbs the likelihood of the right label, on minibatches of the samples that the model gets wrong. The
/// model is scored as it goes, each time with the bias that suits it best, and the one with the fewest misses is kept.
namespace Microsoft.Quantum.MachineLearning {
    import Std.Arrays.Chunks, Std.Arrays.Count, Std.Arrays.Enumerated, Std.Arrays.ForEach, Std.Arrays.Mapped;
    import Std.Arrays.Sorted, Std.Arrays.Subarray, Std.Arrays.Zipped;
    import Std.Math.PNorm;
    import Std.Random.DrawRandomDouble;

    newtype TrainingOptions = (
        LearningRate : Double,
        Tolerance : Double,
        MinibatchSize : Int,
        NMeasurements : Int,
        MaxEpochs : Int,
        MaxStalls : Int,
        StochasticRescaleFactor : Double,
        ScoringPeriod : Int,
        VerboseMessage : (String -> Unit)
    );

    function DefaultTrainingOptions() : TrainingOptions {
        TrainingOptions(0.1, 0.005, 15, 10000, 16, 8, 0.01, 1, Microsoft.Quantum.Canon.Ignore)
    }

    /// The bias with the fewest misses. Its threshold lies in the middle of a gap between the chances, the widest of
    /// those that do equally well.
    internal function BestBias(chances : Double[], labels : Int[]) : Double {
        let ranked = Sorted(((a, _), (b, _)) -> a <= b, Zipped(chances, labels)) + [(1.0, 0)];
        // A threshold below every chance labels every sample 1.
        mutable misses = Count(label -> label != 1, labels);
        mutable (fewest, widest, threshold, below) = (Length(labels) + 1, 0.0, 0.5, 0.0);
        for (chance, label) in ranked {
            let gap = chance - below;
            if gap > 0.0 and (misses < fewest or misses == fewest and gap > widest) {
                set (fewest, widest, threshold) = (misses, gap, below + gap / 2.0);
            }
            set misses += label == 1 ? 1 | -1;
            set below = chance;
        }
        0.5 - threshold
    }

    /// The model with its best bias, and the samples that it then gets wrong.
    internal operation Scored(
        model : SequentialModel,
        samples : LabeledSample[],
        options : TrainingOptions
    ) : (SequentialModel, LabeledSample[]) {
        let (features, labels) = (Mapped(FeaturesOf, samples), Mapped(LabelOf, samples));
        let chances = EstimateClassificationProbabilities(options.Tolerance, model, features, options.NMeasurements);
        let bias = BestBias(chances, labels);
        (model w/ Bias <- bias, Subarray(Misclassifications(InferredLabels(bias, chances), labels), samples))
    }

    internal function Plus(base : Double[], factor : Double, step : Double[]) : Double[] {
        Mapped((a, b) -> a + factor * b, Zipped(base, step))
    }

    /// One step up the summed likelihood of the batch's labels.
    internal operation Stepped(
        model : SequentialModel,
        batch : LabeledSample[],
        options : TrainingOptions
    ) : SequentialModel {
        mutable parameters = model.Parameters;
        for sample in batch {
            let gradient = EstimateGradient(model, InputEncoder(sample.Features), options.NMeasurements);
            let rate = sample.Label == 1 ? options.LearningRate | -options.LearningRate;
            set parameters = Plus(parameters, rate, gradient);
        }
        model w/ Parameters <- parameters
    }

    internal operation Fitted(
        start : SequentialModel,
        samples : LabeledSample[],
        options : TrainingOptions
    ) : SequentialModel {
        let (size, period) = (options.MinibatchSize, options.ScoringPeriod);
        if size < 1 or period < 1 {
            fail $"MinibatchSize and ScoringPeriod must be positive, but are {size} and {period}.";
        }
        mutable (model, missed) = Scored(start, samples, options);
        mutable (best, fewest, stalls) = (model, Length(missed), 0);
        for epoch in 1..options.MaxEpochs {
            if fewest == 0 { return best; }
            let (before, batches) = (model.Parameters, Chunks(size, missed));
            for (index, batch) in Enumerated(batches) {
                set model = Stepped(model, batch, options);
                if (index + 1) % period == 0 or index == Length(batches) - 1 {
                    set (model, missed) = Scored(model, samples, options);
                    if Length(missed) < fewest { set (best, fewest) = (model, Length(missed)); }
                }
            }
            options.VerboseMessage($"Epoch {epoch}: the misses are {Length(missed)}, and {fewest} at best.");
            if PNorm(2.0, Plus(model.Parameters, -1.0, before)) < options.Tolerance * options.LearningRate {
                set stalls += 1;
                if stalls > options.MaxStalls { return best; }
                let rescale = angle => angle * (1.0 + options.StochasticRescaleFactor * DrawRandomDouble(-1.0, 1.0));
                set model w/= Parameters <- ForEach(rescale, model.Parameters);
            }
        }
        best
    }

    /// The trained model, and its misses on the validation schedule.
    operation TrainSequentialClassifierAtModel(
        model : SequentialModel,
        samples : LabeledSample[],
        options : TrainingOptions,
        trainingSchedule : SamplingSchedule,
        validationSchedule : SamplingSchedule
    ) : (SequentialModel, Int) {
        let trained = Fitted(model, Sampled(trainingSchedule, samples), options);
        let (tolerance, nMeasurements) = (options.Tolerance, options.NMeasurements);
        let (misses, _) = ValidateSequentialClassifier(trained, samples, tolerance, nMeasurements, validationSchedule)!;
        (trained, misses)
    }

    /// Trains from each of the models, and gives the result with the fewest misses on the validation schedule.
    operation TrainSequentialClassifier(
        models : SequentialModel[],
        samples : LabeledSample[],
        options : TrainingOptions,
        trainingSchedule : SamplingSchedule,
        validationSchedule : SamplingSchedule
    ) : (SequentialModel, Int) {
        if Length(models) == 0 { fail "Training needs at least one model to start from."; }
        mutable (best, fewest) = (models[0], -1);
        for (index, model) in Enumerated(models) {
            options.VerboseMessage($"Training from model {index + 1} of {Length(models)}.");
            let (trained, misses) = TrainSequentialClassifierAtModel(
                model,
                samples,
                options,
                trainingSchedule,
                validationSchedule
            );
            if index == 0 or misses < fewest { set (best, fewest) = (trained, misses); }
        }
        (best, fewest)
    }
}
