FROM python:3.11-slim-bookworm

COPY system-packages.txt requirements.txt /source/
RUN apt-get update \
    && xargs apt-get install -y --no-install-recommends < /source/system-packages.txt \
    && rm -rf /var/lib/apt/lists/*
RUN pip install --no-cache-dir -r /source/requirements.txt

COPY . /source
RUN pip install --no-cache-dir --no-deps /source \
    && useradd --create-home --uid 10001 discalc \
    && install -d -o discalc -m 700 /data

USER discalc
WORKDIR /home/discalc
ENV DISCALC_DATA_DIR=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
# Docker hands a client's proxy settings to every container, and a proxy cannot reach this one's loopback.
HEALTHCHECK --start-period=60s CMD ["python", "-c", "from urllib.request import ProxyHandler, build_opener; build_opener(ProxyHandler({})).open('http://127.0.0.1:8000/healthz', timeout=5)"]
CMD ["discalc", "serve", "--host", "0.0.0.0"]
