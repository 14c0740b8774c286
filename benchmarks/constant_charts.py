"""The yardstick for repainting: a bare Dash page with one slider and a tab's charts, computing nothing."""

import json
import os
from pathlib import Path

from dash import Dash, Input, Output, dcc, html

from malaria_dash.ui.page.widgets import CHART_CONFIG

# Two recorded sets of figures take turns, or Plotly would have nothing to repaint.
recording = json.loads(Path(os.environ["RECORDING"]).read_text())
graphs = [
    dcc.Graph(f"chart-{number}", figure=figure, config=CHART_CONFIG, style=size | {"display": "inline-block"})
    for number, (figure, size) in enumerate(zip(recording["figures"][0], recording["sizes"], strict=True))
]
app = Dash(__name__, compress=True, health_endpoint="healthz", update_title=None, shared_storage=None)
app.layout = html.Div([dcc.Slider(0, 200, 1, value=0, id="slider", marks=None, updatemode="drag"), *graphs])
server = app.server


@app.callback(
    [Output(graph, "figure") for graph in graphs], Input("slider", "value"), prevent_initial_call=True
)
def redraw(position: int) -> list[dict]:
    return recording["figures"][position % 2]
