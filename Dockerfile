FROM python:3.11-slim

ENV PYTHONUNBUFFERED=1 \
    OPENBLAS_NUM_THREADS=1 \
    RENFORT_DATA_DIR=/data

COPY . /src
# A new volume takes its owner from /data.
RUN pip install --no-cache-dir --constraint /src/constraints.txt /src \
    && rm -rf /src \
    && useradd --uid 10001 --create-home renfort \
    && install --directory --owner renfort --mode 0700 /data

USER renfort
WORKDIR /home/renfort
VOLUME /data
EXPOSE 8000

# Refuses to start until RENFORT_TOKEN is set.
CMD ["renfort", "serve", "--host", "0.0.0.0"]
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/health')"]
