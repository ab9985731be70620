import pytest
from support import ROOT

from shelfcast.core.families import FAMILIES, MODEL_OF, features_in


def test_only_features_are_picked_from_a_models_columns():
    assert features_in("feat_origin", ["node_index", "sales__lag_0"]) == ["sales__lag_0"]


@pytest.mark.parametrize("column", ["weather__rain", "sales__lag_0"])
def test_an_undeclared_or_misplaced_feature_is_refused(column):
    with pytest.raises(ValueError, match=column):
        features_in("feat_target", [column])


def test_every_declared_family_is_made_by_some_model():
    sql = "".join(
        path.read_text() for path in [*ROOT.glob("models/**/*.sql"), *ROOT.glob("macros/**/*.sql")]
    )
    declared = [name for name, family in FAMILIES.items() if family.known in MODEL_OF]
    assert [name for name in declared if f"{name}__" not in sql and f"'{name}'" not in sql] == []
