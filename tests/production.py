"""What a production site has around it: its variables, and an S3 server."""

import os
import runpy
from contextlib import contextmanager
from unittest.mock import patch
from uuid import uuid4

import boto3
from django.test import override_settings
from moto.server import ThreadedMotoServer

from benchmarks.servers import ROOT


def read_settings():
    return runpy.run_path(str(ROOT / "config/settings.py"), run_name="config.read_again")


@contextmanager
def site_variables(**variables):
    """The settings that these variables change are changed in this process."""
    plain = read_settings()
    with patch.dict(os.environ, variables):
        given = read_settings()
        with override_settings(
            **{name: given[name] for name in given if name.isupper() and given[name] != plain[name]}
        ):
            yield


@contextmanager
def bucket():
    """An empty one on loopback. Gives the variables that send a site's files there, and nowhere else."""
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    variables = {
        "AERIO_S3_BUCKET": uuid4().hex,
        "AERIO_S3_URL": f"http://127.0.0.1:{server.get_host_and_port()[1]}",
        "AWS_ACCESS_KEY_ID": "made-up",
        "AWS_SECRET_ACCESS_KEY": "made-up",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "AWS_CONFIG_FILE": os.devnull,
        "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
        "no_proxy": "127.0.0.1",
    }
    try:
        with patch.dict(os.environ, variables):
            s3 = boto3.Session().client("s3", endpoint_url=variables["AERIO_S3_URL"])
            s3.create_bucket(Bucket=variables["AERIO_S3_BUCKET"])
        yield variables
    finally:
        server.stop()
