import pytest

import wolfabm

solara = pytest.importorskip("solara")


@pytest.mark.filterwarnings("ignore:.*use_state.*early return")
def test_mesas_own_solara_viz_steps_and_resets_a_wolf_model():
    import ipyvuetify
    from mesa.visualization import SolaraViz

    def census(model):
        return solara.Text(f"seed {model.setup.settings.seed}, year {model.year}")

    seed = {"type": "InputText", "value": "7", "label": "Seed"}
    page = SolaraViz(wolfabm.WolfModel(), components=[census], model_params={"rng": seed})
    _, context = solara.render(solara.AppLayout(children=[page]), handle_error=False)

    def press(label):
        context.find(ipyvuetify.Btn, children=[label]).widget.click()

    def shows(text):
        return len(context.find(ipyvuetify.Html, children=[text])) == 1

    press("Step")
    assert shows("seed 1, year 1")
    press("Reset")
    assert shows("seed 7, year 0")
    context.close()
