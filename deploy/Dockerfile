# From the project's folder: docker build -f deploy/Dockerfile -t opapr .
FROM python:3.12-slim

WORKDIR /src
COPY requirements.txt ./
RUN pip install --no-cache-dir -r requirements.txt
COPY pyproject.toml README.md LICENSE app.py ./
COPY .streamlit/config.toml .streamlit/
COPY pages pages
COPY docs docs
COPY opapr_core opapr_core
RUN pip install --no-cache-dir --no-deps . && useradd --create-home opapr

USER opapr
WORKDIR /home/opapr
ENV PORT=8501
EXPOSE 8501
CMD ["opapr", "serve", "--address", "0.0.0.0", "--no-browser"]
