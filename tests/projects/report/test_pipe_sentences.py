from apps.projects.report.pipe_sentences import burial_sentences, joint_sentences
from tests.engine.studies import appliance, segment, solved, study

PIPES = [
    segment("1", "2", 9, "32x3", pipe="pe", laying="buried"),
    segment("2", "3"),
    segment("3", "4"),
    segment("4", "5", joints="welded"),
    segment("5", "6", 1, "22x1", pipe="copper"),
]


def sentences(write, **facts):
    return [each.en for each in write(solved(study(PIPES, [appliance("6")], installation=facts)))]


def test_each_material_is_described_with_its_own_joints():
    assert sentences(joint_sentences, joints="threaded")[:4] == [
        "PE pipe, SDR 11: Joints are fused.",
        "Steel pipe, medium: Joints are threaded to ΕΛΟΤ 267 and sealed with materials to EN 751.",
        "Steel pipe, medium, in 4-5: Joints are welded.",
        "Copper pipe: Joints are of a kind that this pipe allows (brazed, pressed).",
    ]
    welded = sentences(joint_sentences, joints="welded", joints_by_pipe={"copper": "pressed"})
    assert "Copper pipe: Joints are pressed." in welded
    assert "hread" not in " ".join(welded)


def test_only_what_was_given_is_said_of_the_trench():
    assert sentences(burial_sentences) == []
    assert sentences(burial_sentences, burial_depth_m=0.6, warning_tape=False) == [
        "Buried pipe lies at least 0.6 m deep."
    ]
    assert len(sentences(burial_sentences, burial_depth_m=0.6, warning_tape=True)) == 2
