using FrbBayes.Analyses.Common;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Analyses.Compare;

/// <summary>Tests a model's <see cref="Conjecture"/>, such as a cycle, against the models that lack it.</summary>
internal static class Conjectures
{
    /// <summary>Each of the models that makes one, without it.</summary>
    public static IEnumerable<IModel> Without(Study study, IEnumerable<IModel> models)
    {
        foreach (IModel model in models)
        {
            if (model.Parameters.Conjecture is not { } conjecture)
                continue;
            ModelChoice choice = model.Parameters.Choice;
            var kept = choice.Priors.Where(pair => conjecture.Parameters.All(own => own.Name != pair.Key));
            yield return study.ModelOf(choice with { Priors = new(kept), Name = $"{choice.Name} without a {conjecture.Name}" });
        }
    }

    /// <summary>Null unless there is evidence both with a conjecture and without.</summary>
    public static string? Verdict(IReadOnlyList<ComparedModel> models)
    {
        if (Best(models, makesOne: true) is not { } with || Best(models, makesOne: false) is not { } without)
            return null;
        double lead = with.LogEvidence!.Value - without.LogEvidence!.Value;
        return $"The ln Bayes factor for a {with.Model.Parameters.Conjecture!.Name} is {lead.Decimals(2)}: that is the best "
            + $"model with one ({with.Name}) against the best of the rest ({without.Name})."
            + (lead > 0 ? " Busy spells that outlast a group inflate it: give neighbouring rows one group to see." : "");
    }

    /// <summary>A win counts only against a model that may be as uneven as the winner, and more so than Poisson.</summary>
    public static IEnumerable<Warning> Warnings(IReadOnlyList<ComparedModel> models)
    {
        if (Best(models, makesOne: true) is not { } with || !(with.LogEvidence > Best(models, makesOne: false)?.LogEvidence))
            yield break;
        bool IsFairRival(ComparedModel other) =>
            other is { Model.Parameters.Conjecture: null, LogEvidence: not null }
            && Uneven(other).Any()
            && !Uneven(with).Except(Uneven(other)).Any();
        if (models.Any(IsFairRival))
            yield break;
        string name = with.Model.Parameters.Conjecture!.Name;
        string rival = Uneven(with).Any() ? $"has {Prose.List(Uneven(with))} too" : "lets the counts scatter";
        yield return new(
            "unfair-comparison",
            $"{with.Name} wins, but uneven counts mimic a {name}, and no alternative without one {rival}. Add such an "
                + $"alternative before you claim a {name}: overdispersed, for example."
        );
    }

    private static IEnumerable<string> Uneven(ComparedModel model) =>
        model.Model.Parameters.Unevenness.Where(model.Model.Parameters.IsFree).Select(parameter => parameter.Name);

    private static ComparedModel? Best(IReadOnlyList<ComparedModel> models, bool makesOne) =>
        models
            .Where(model => model.LogEvidence is not null && model.Model.Parameters.Conjecture is not null == makesOne)
            .MaxBy(model => model.LogEvidence);
}
