ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
ENV UV_PROJECT_ENVIRONMENT=/opt/malaria-dash UV_PYTHON_DOWNLOADS=never UV_LINK_MODE=copy UV_NO_CACHE=1
WORKDIR /source
RUN python3 -m venv /opt/uv && /opt/uv/bin/pip install --no-cache-dir uv==0.13.15
COPY pyproject.toml uv.lock ./
# The libraries' own tests and source maps weigh 150 MB. NumPy imports from its tests, so those stay.
RUN /opt/uv/bin/uv sync --locked --no-dev --all-extras --no-install-project \
    && find /opt/malaria-dash/lib -name numpy -prune -o \( -name tests -o -name '*.js.map' \) -prune -exec rm -r {} +
COPY README.md ./
COPY assets assets
COPY malaria_dash malaria_dash
RUN /opt/uv/bin/uv sync --locked --no-dev --all-extras --no-editable

FROM ${BASE}
COPY --from=build /opt/malaria-dash /opt/malaria-dash
ENV PATH=/opt/malaria-dash/bin:$PATH PYTHONUNBUFFERED=1 PORT=8050 WEB_CONCURRENCY=2 NUMBA_CACHE_DIR=/tmp/numba
USER 10001:10001
EXPOSE 8050
# The empty ProxyHandler keeps the check from going through a proxy that the environment names.
HEALTHCHECK --start-period=120s --interval=30s --timeout=5s \
    CMD ["python", "-c", "import os, urllib.request as u; u.build_opener(u.ProxyHandler({})).open('http://127.0.0.1:' + os.environ['PORT'] + '/healthz')"]
CMD ["malaria-dash", "--host", "0.0.0.0"]
